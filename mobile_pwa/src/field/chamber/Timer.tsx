import { useEffect, useState } from "preact/hooks";
import { chime, stayAwake } from "../device/attention";
import { t } from "../text";

function clockText(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** It reads the clock and counts nothing itself, so a locked screen or a killed browser can't slow it. */
export function Timer({ closedAtMs, dueS }: { closedAtMs: number; dueS: number }) {
  const [, redraw] = useState(0);
  const elapsedS = (Date.now() - closedAtMs) / 1_000;
  const isDue = elapsedS >= dueS;

  useEffect(() => {
    const ticks = setInterval(() => redraw(Date.now()), 250);
    const letSleep = stayAwake();
    return () => {
      clearInterval(ticks);
      letSleep();
    };
  }, []);
  useEffect(() => {
    if (isDue && dueS > 0) chime();
  }, [isDue, dueS]);

  return (
    <div class={`timer row spread ${isDue ? "due" : ""}`}>
      <strong role="timer">{clockText(elapsedS)}</strong>
      <span>
        {isDue ? t("box.readNow") : t("box.nextIn", { time: clockText(Math.ceil(dueS - elapsedS)) })}
      </span>
    </div>
  );
}
