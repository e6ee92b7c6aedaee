/** What a change would do to each issued report and to the days after them. Every preview shows it. */
import type { Reporting } from "../../api";
import { Dialog, Notice } from "../../design";
import { formatPeriod } from "../../i18n";
import { type ProposedChanges, reporting } from "../api/reporting";
import { Opens } from "../parts/actions";
import { figure, TCO2E, tonnes } from "../parts/format";
import { Bullets } from "../parts/layout";
import { asApiError, type Load, Loaded, sentence, useLoad, Waiting } from "../parts/loading";
import { useProject } from "../projects/current";
import { t } from "../text";
import { DifferenceTable, resultName } from "./Difference";
import "./effect.css";

/** A change must stay possible while its effect can't be worked out: then `unknown` says why. */
export type KnownEffect = Reporting["WhatIf"] | { unknown: string };

/** Throws only where the changes themselves have errors at their fields. */
export async function effectOf(projectId: string, changes: ProposedChanges): Promise<KnownEffect> {
  try {
    return await reporting.whatIf(projectId, changes);
  } catch (failure) {
    const error = asApiError(failure);
    if (error.errors.length) throw error;
    return { unknown: error.message };
  }
}

/** Asks again whenever the changes differ, or else `inputs`, for changes too large to compare at each drawing. */
export function useEffectOf(changes: ProposedChanges, inputs: unknown[] = [changes]): Load<KnownEffect> {
  const { id } = useProject();
  return useLoad(() => effectOf(id, changes), [id, ...inputs]);
}

export function Effect({ of }: { of: Load<KnownEffect> }) {
  if (of.busy) return <Waiting label={t("preview.busy")} />;
  return <Loaded of={of}>{(effect) => <EffectNotice effect={effect} />}</Loaded>;
}

/** For a form that is too long to show the effect beside it. */
export function EffectButton({ changes }: { changes: ProposedChanges }) {
  const dialog = (close: () => void) => <EffectDialog changes={changes} onClose={close} />;
  return <Opens dialog={dialog}>{t("preview.open")}</Opens>;
}

function EffectDialog({ changes, onClose }: { changes: ProposedChanges; onClose: () => void }) {
  return (
    <Dialog title={t("preview.title")} onClose={onClose}>
      <Effect of={useEffectOf(changes)} />
    </Dialog>
  );
}

type Span = Reporting["PeriodEffect"] & {
  name: string;
  /** Its name as a sentence's subject. */
  what: string;
  issued?: Reporting["ReportEffect"]["issued"];
  isRunning?: boolean;
};

function spansOf({ reports = [], ready, running }: Reporting["WhatIf"]): Span[] {
  const spans: Span[] = reports.map((report) => {
    const name = report.period
      ? t("preview.report", { number: report.number ?? "" })
      : t("preview.issuedEstimate");
    return { ...report, name, what: name };
  });
  if (ready?.period) spans.push({ ...ready, name: t("preview.ready"), what: t("preview.subject.ready") });
  else if (ready) spans.push({ ...ready, name: t("preview.estimate"), what: t("preview.estimate") });
  if (running)
    spans.push({
      ...running,
      name: t("preview.running"),
      what: t("preview.subject.running"),
      isRunning: true,
    });
  return spans;
}

const moves = ({ difference }: Span) => difference.figures.length > 0;
const reductionsKey = ({ period }: Span) => (period ? "reductions_tco2e" : "average_reductions_tco2e");
const shift = ({ difference }: Span, key: string) => difference.figures.find(({ figure }) => figure === key);

function shown(key: string, value?: number | null, difference = 1): string {
  if (value == null) return "–";
  if (key.endsWith("lower_bound")) return figure(value, 4);
  return tonnes(value, key === "creditable_tco2e" ? 0 : Math.abs(difference) < 1 ? 2 : 1);
}

/** The gravest thing that happens, and of equals the earliest, so that issued reports come first. */
function headline(spans: Span[]): string {
  const broken = spans.find((span) => span.difference.refusal && !span.refusal_before);
  if (broken) return t("preview.breaks", { what: broken.what });
  if (spans.length && spans.every((span) => span.difference.refusal)) return t("preview.notYet");
  const mended = spans.find((span) => span.refusal_before && !span.difference.refusal);
  if (mended) return t("preview.mends", { what: mended.what });
  for (const measure of ["credits", "reductions"] as const) {
    for (const span of spans) {
      const key = measure === "credits" ? "creditable_tco2e" : reductionsKey(span);
      const moved = shift(span, key);
      if (!moved) continue;
      const [before, after] = [moved.before, moved.after].map((value) => shown(key, value, moved.difference));
      return t(`preview.${measure}`, { what: span.what, before: before ?? "", after: after ?? "" });
    }
  }
  const keys = spans.flatMap(({ difference }) => difference.figures.map(({ figure }) => figure));
  if (keys.some((key) => key.endsWith("lower_bound"))) return t("preview.fraction");
  return t(keys.length ? "preview.other" : "preview.none");
}

function figureLines(span: Span): string[] {
  const { after, issued, before } = span;
  const fractions = span.difference.figures
    .map(({ figure }) => figure)
    .filter((key) => /lower_bound$/.test(key));
  const keys = ["creditable_tco2e", reductionsKey(span), "deficit_tco2e", ...fractions];
  return keys.flatMap((key) => {
    const moved = shift(span, key);
    const isCredits = key === "creditable_tco2e";
    if (!moved && (after[key] == null || (key === "deficit_tco2e" && !after[key]))) return [];
    const name = resultName(key);
    const value =
      shown(key, after[key], moved?.difference) + (isCredits || fractions.includes(key) ? "" : ` ${TCO2E}`);
    const line = moved
      ? t("preview.change", { name, before: shown(key, moved.before, moved.difference), after: value })
      : t("preview.stays", { name, value });
    const wasOther = isCredits && issued && issued[key] !== before[key];
    return wasOther ? `${line}. ${t("preview.printed", { credits: shown(key, issued[key]) })}` : line;
  });
}

function SpanEffect({ span }: { span: Span }) {
  const { name, period, difference, after } = span;
  const isBlocked = !!after.blocking_findings && after.creditable_tco2e === 0;
  return (
    <li>
      <p>
        <strong>{name}</strong> {period && <span class="muted">{formatPeriod(period)}</span>}
      </p>
      {difference.refusal ? (
        <p>{t("preview.unknownHere", { cause: sentence(difference.refusal) })}</p>
      ) : moves(span) ? (
        <>
          {figureLines(span).map((line) => (
            <p key={line}>{line}</p>
          ))}
          {isBlocked && <p>{t(span.isRunning ? "preview.unfinished" : "preview.blocked")}</p>}
          <details>
            <summary>{t("difference.figures")}</summary>
            <DifferenceTable difference={difference} />
          </details>
        </>
      ) : (
        <p>{t("preview.same")}</p>
      )}
    </li>
  );
}

const FINDINGS_SHOWN = 3;

/** A finding about the site is in every span of days, and is told once. */
function findingLines(spans: Span[]): string[] {
  const coming = spans.flatMap((span) => span.new_findings);
  // One slip is worded with other tonnes in each span of days, and is listed as the first has it.
  const worded = (key: "newBlocking" | "newFinding" | "clearedFinding", findings: typeof coming) =>
    findings
      .filter(({ doubt }, at) => !doubt || findings.findIndex((one) => one.doubt?.key === doubt.key) === at)
      .map(({ message }) => t(`preview.${key}`, { message }));
  const blocking = coming.filter(({ severity }) => severity === "blocking");
  const others = coming.filter(({ severity }) => severity !== "blocking");
  const come = [...new Set([...worded("newBlocking", blocking), ...worded("newFinding", others)])];
  const go = [
    ...new Set(
      worded(
        "clearedFinding",
        spans.flatMap((span) => span.cleared_findings),
      ),
    ),
  ];
  const lines = [...come.slice(0, FINDINGS_SHOWN), ...go.slice(0, FINDINGS_SHOWN)];
  const count = come.length + go.length - lines.length;
  return count ? [...lines, t("preview.moreFindings", { count })] : lines;
}

export function EffectNotice({ effect }: { effect: KnownEffect }) {
  const { isMonitored } = useProject();
  if ("unknown" in effect)
    return (
      <Notice tone="warning" title={t("preview.unknown")}>
        {sentence(effect.unknown)}
      </Notice>
    );
  const spans = spansOf(effect);
  const refusal =
    spans.every((span) => span.difference.refusal && span.refusal_before) && spans[0]?.difference.refusal;
  if (refusal) return <Notice title={t("preview.notYet")}>{sentence(refusal)}</Notice>;

  const reports = spans.filter((span) => span.issued);
  const affected = reports.filter(moves);
  const unchanged = reports.length - affected.length;
  const listed = spans.filter((span) => moves(span) || !(span.issued || span.isRunning));
  const needsCare =
    affected.length > 0 ||
    spans.some(
      ({ difference, new_findings }) =>
        difference.reductions_tco2e < 0 ||
        difference.creditable_tco2e < 0 ||
        new_findings.some(({ severity }) => severity !== "info"),
    );
  // A change that undoes an earlier one gives a report its own figures back.
  const leavesAffected = affected.some(({ issued = {}, after }) =>
    Object.entries(issued).some(([key, value]) => Math.abs((value ?? 0) - (after[key] ?? 0)) > 1e-6),
  );
  const notes = [
    leavesAffected && t("preview.affected"),
    unchanged > 0 &&
      (affected.length ? t("preview.unchangedReports", { count: unchanged }) : t("preview.noReportChanges")),
    isMonitored && !effect.ready && t("preview.noReadyDays"),
  ].filter(Boolean);
  return (
    <Notice tone={needsCare ? "warning" : "info"} title={headline(spans)}>
      {listed.length > 0 && (
        <ul class="effect">
          {listed.map((span) => (
            <SpanEffect key={span.name} span={span} />
          ))}
        </ul>
      )}
      <Bullets lines={findingLines(spans)} />
      {notes.length > 0 && <p>{notes.join(" ")}</p>}
    </Notice>
  );
}
