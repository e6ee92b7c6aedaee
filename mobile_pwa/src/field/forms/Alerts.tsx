/** What must be seen with the keypad up. Its headline is in the Save bar, and its advice in the form. */
import { signal } from "@preact/signals";
import { CircleCheck, OctagonAlert, TriangleAlert } from "lucide-preact";
import { useEffect, useMemo } from "preact/hooks";
import { Notice } from "../../design";
import { buzz } from "../device/attention";
import { route } from "../route";

export interface Alert {
  key: string;
  tone: "danger" | "warning" | "good";
  headline: string;
  /** It names the place, as the form may have moved on. */
  afterSave: string;
  advice?: string;
}

const ICONS = { danger: OctagonAlert, warning: TriangleAlert, good: CircleCheck };
/** Longer than any other buzz. */
const DANGER_BUZZ_MS = 700;

/** Those of one tone share a strip: three dangers, each in its own, would leave no room for a field. */
export function Headlines({ alerts, isSaved }: { alerts: Alert[]; isSaved?: boolean }) {
  return Object.entries(ICONS).map(([tone, Icon]) => {
    const texts = alerts
      .filter((one) => one.tone === tone)
      .map((one, at) => (isSaved && at === 0 ? one.afterSave : one.headline));
    return (
      texts.length > 0 && (
        <p key={tone} class={`alert tone-${tone}`} role={tone === "danger" ? "alert" : "status"}>
          <Icon size={20} />
          {texts.join(" — ")}
        </p>
      )
    );
  });
}

export function Advice({ alerts }: { alerts: Alert[] }) {
  return alerts.map(
    ({ key, tone, advice }) =>
      advice && (
        <p key={key} class={`notice small tone-${tone}`}>
          {advice}
        </p>
      ),
  );
}

/** Once for each danger of a reading, however its digits come and go. */
export function useDangerBuzz(alerts: Alert[], readingKey: string): void {
  const told = useMemo(() => new Set<string>(), [readingKey]);
  useEffect(() => {
    const fresh = alerts.filter(({ key, tone }) => tone === "danger" && !told.has(key));
    for (const { key } of fresh) told.add(key);
    if (fresh.length) buzz(DANGER_BUZZ_MS);
  });
}

/** Those of the last reading, and the address that its save led to. */
export const alertsLeft = signal<{ path: string; alerts: Alert[] } | undefined>(undefined);

route.subscribe((path) => {
  if (path !== alertsLeft.peek()?.path) alertsLeft.value = undefined;
});

/** For the screen that follows a round's last reading, which has no Save bar. */
export function DangerLeft() {
  return (
    <>
      {alertsLeft.value?.alerts.map(({ key, tone, afterSave, advice }) => (
        <Notice key={key} tone={tone} title={afterSave}>
          {advice}
        </Notice>
      ))}
    </>
  );
}
