/** A day's work on this phone in words, which are the same on the screen and in a message. */
import { formatList, formatTime, isolated } from "../../i18n";
import { checkOutcome } from "../forms/checks";
import { dangersOfSaved } from "../forms/dangers";
import { formNameOf } from "../forms/definitions";
import { formTitle } from "../forms/layout";
import type { Pack } from "../pack";
import { isWeighing } from "../plant/forms";
import { netOf } from "../plant/weighings";
import { type Mark, markOf } from "../rounds/marks";
import { verdictLines } from "../rounds/outlook";
import type { Entry } from "../store/database";
import { correctedIds, hasUnsentVoid, isUnsent, isVoided, stands } from "../store/entries";
import { enrolment, projectDrafts, projectEntries } from "../store/state";
import { t, withUnit } from "../text";
import { gistOf, nameOf, valueText, voidStateOf } from "./describe";

export interface Section {
  title: string;
  lines: string[];
  isDanger?: boolean;
}

function grouped<T>(items: T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return [...groups];
}

function countLines(marks: Mark[]): string[] {
  return grouped(marks, ({ reading }) => formNameOf(reading)).map(([form, some]) => {
    const slots = { kind: formTitle(form), count: some.length };
    if (!isWeighing(form)) return t("summary.count", slots);
    const netT = some.reduce((sum, { reading }) => sum + netOf(reading), 0);
    return t("summary.weighed", { ...slots, net: withUnit(Number(netT.toFixed(3)), "tonnes") });
  });
}

/** Each with its time, as a well is read several times a day. */
function dangerLines(marks: Mark[], pack: Pack): string[] {
  return marks.flatMap((mark) =>
    dangersOfSaved(mark, pack).map(({ afterSave }) =>
      mark.time ? t("summary.at", { time: formatTime(mark.time), what: afterSave }) : afterSave,
    ),
  );
}

function voidLines(ofDay: Entry[]): string[] {
  const mistakes = ofDay.filter((entry) => entry.voiding && voidStateOf(entry) !== "kept");
  // The versions of one reading are set aside together.
  const voided = new Set(mistakes.filter(isVoided).map((entry) => entry.voiding?.id)).size;
  const asked = mistakes.filter(stands).length;
  return [
    ...(voided ? [t("summary.voided", { count: voided })] : []),
    ...(asked ? [t("summary.voidAsked", { count: asked })] : []),
  ];
}

/** Of every day: whoever reads the summary needs to know that the office lacks something. */
function unsentLines(): string[] {
  const counts = {
    unsent: projectEntries.value.filter((entry) => isUnsent(entry) || hasUnsentVoid(entry)).length,
    refused: projectEntries.value.filter((entry) => entry.state === "refused").length,
    unsaved: projectDrafts.value.length,
  };
  const lines = Object.entries(counts).flatMap(([what, count]) =>
    count ? t(`summary.${what as keyof typeof counts}`, { count }) : [],
  );
  return lines.length ? lines : [t("sync.allSent")];
}

export function summaryOf(day: string, pack: Pack): Section[] {
  const markIn = (entry: Entry) => markOf(entry, pack.site.timezone);
  const ofDay = projectEntries.value.filter((entry) => markIn(entry).day === day);
  const counted = ofDay.filter((entry) => stands(entry) && !correctedIds.value.has(entry.id));
  const marks = counted.map(markIn);
  const ofKind = (kind: string) => marks.filter(({ reading }) => reading.kind === kind);
  // The name of an earlier enrolment is not kept.
  const { deviceId, name } = enrolment.value ?? {};
  const people = [
    ...new Set(ofDay.flatMap((one) => one.person ?? ((one.deviceId === deviceId && name) || []))),
  ];
  const recorded = [...countLines(marks), ...voidLines(ofDay)];
  const sections = [
    { title: t("summary.who"), lines: people.length ? [formatList(people)] : [] },
    { title: t("summary.dangers"), lines: dangerLines(marks, pack), isDanger: true },
    { title: t("summary.recorded"), lines: recorded.length ? recorded : [t("summary.nothing")] },
    {
      title: t("summary.unmeasured"),
      lines: grouped(ofKind("unmeasured"), ({ reading }) => valueText("cause", reading.cause)).map(
        ([cause, some]) => t("summary.cause", { cause, stops: formatList([...new Set(some.map(nameOf))]) }),
      ),
    },
    {
      title: t("summary.checks"),
      lines: ofKind("check").map(
        (mark) =>
          checkOutcome(mark.reading, pack)?.afterSave ??
          [nameOf(mark), ...gistOf(mark.reading, pack)].map(isolated).join(" · "),
      ),
    },
    { title: t("summary.quarter"), lines: verdictLines() },
    { title: t("summary.sending"), lines: unsentLines() },
  ];
  return sections.filter(({ lines }) => lines.length);
}
