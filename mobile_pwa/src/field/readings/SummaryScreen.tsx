import { Copy, Share2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button, Notice, SelectField } from "../../design";
import { formatDate, siteDay } from "../../i18n";
import { nowMs } from "../device/clock";
import type { Pack } from "../pack";
import { markOf } from "../rounds/marks";
import { go } from "../route";
import { Screen } from "../shell/Screen";
import { projectEntries } from "../store/state";
import { t } from "../text";
import { summaryOf } from "./summary";
import "./readings.css";

/** Where the browser can neither share nor copy, as over plain HTTP, the text is there to be selected. */
function Share({ text }: { text: string }) {
  const [outcome, setOutcome] = useState<"copied" | "failed">();
  const canShare = "share" in navigator;
  async function copy() {
    await navigator.clipboard.writeText(text);
    setOutcome("copied");
  }
  function share() {
    const shared = canShare
      ? navigator.share({ text }).catch((error) => (error.name === "AbortError" ? undefined : copy()))
      : copy();
    shared.catch(() => setOutcome("failed"));
  }
  return (
    <>
      <Button variant="primary" icon={canShare ? Share2 : Copy} onClick={share}>
        {t(canShare ? "summary.share" : "summary.copy")}
      </Button>
      {outcome === "copied" && <Notice tone="good">{t("summary.copied")}</Notice>}
      {outcome === "failed" && (
        <>
          <Notice>{t("summary.select")}</Notice>
          <textarea class="input" aria-label={t("summary.title")} readOnly rows={8} value={text} />
        </>
      )}
    </>
  );
}

export default function SummaryScreen({ pack, path: [asked = ""] }: { pack: Pack; path: string[] }) {
  const { name, timezone } = pack.site;
  const today = siteDay(nowMs.value, timezone);
  const recorded = projectEntries.value.map((entry) => markOf(entry, timezone).day);
  const days = [...new Set([today, ...recorded])].sort().reverse();
  const day = days.includes(asked) ? asked : today;
  const sections = summaryOf(day, pack);
  const heading = t("summary.heading", { site: name, day: formatDate(day) });
  const text = [heading, ...sections.map(({ title, lines }) => [title, ...lines].join("\n- "))].join("\n\n");
  return (
    <Screen title={t("summary.title")} back="/readings">
      <SelectField
        label={t("summary.day")}
        value={day}
        options={days.map((value) => ({ value, label: formatDate(value) }))}
        onChange={(chosen) => go(`/summary/${chosen}`, { replace: true })}
      />
      <div class="card stack summary">
        {sections.map(({ title, lines, isDanger }) => (
          <section key={title} class={isDanger ? "dangers" : undefined}>
            <h2>{title}</h2>
            <ul class="plain">
              {lines.map((line, at) => (
                <li key={at}>{line}</li>
              ))}
            </ul>
          </section>
        ))}
      </div>
      <Share key={day} text={text} />
    </Screen>
  );
}
