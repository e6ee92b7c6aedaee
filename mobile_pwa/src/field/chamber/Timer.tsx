import { useEffect, useRef, useState } from "preact/hooks";
import { canSound, chime, maySleep, stayReachable } from "../device/attention";
import { t } from "../text";

function clockText(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** Why a prompt might not reach someone who is looking at the analyser. */
export function PromptCautions() {
  return (
    <>
      {!canSound.value && <p class="odd small">{t("box.silent")}</p>}
      {maySleep.value && <p class="odd small">{t("box.maySleep")}</p>}
    </>
  );
}

/** It reads the clock and counts nothing itself, so a locked screen or a killed browser can't slow it. */
export function Timer({ closedAtMs, dueS }: { closedAtMs: number; dueS: number }) {
  const [, redraw] = useState(0);
  const element = useRef<HTMLDivElement>(null);
  const elapsedS = (Date.now() - closedAtMs) / 1_000;
  const isDue = elapsedS >= dueS;

  useEffect(() => {
    const ticks = setInterval(() => redraw(Date.now()), 250);
    const letSleep = stayReachable();
    return () => {
      clearInterval(ticks);
      letSleep();
    };
  }, []);
  useEffect(() => {
    if (!isDue || dueS === 0) return;
    chime();
    if (!document.activeElement?.matches(".columns input, textarea"))
      element.current?.scrollIntoView({ block: "nearest" });
  }, [isDue, dueS]);

  return (
    <div ref={element} class={`timer row spread ${isDue ? "due" : ""}`}>
      <strong role="timer">{clockText(elapsedS)}</strong>
      <span aria-live={isDue ? "assertive" : "off"}>
        {isDue ? t("box.readNow") : t("box.nextIn", { time: clockText(Math.ceil(dueS - elapsedS)) })}
      </span>
    </div>
  );
}
