/** A verdict in words, the same on the phone and in the office. `t` must have the texts of `en/field/rounds.ts`. */
import type { Capture } from "../api";
import type { Translate } from "./catalogue";
import type { rounds } from "./en/field/rounds";

type Words = Translate<keyof typeof rounds>;
type Quota = Capture["Quota"];

export function verdictTitle(t: Words, { finding, counts }: Capture["Verdict"]): string {
  return t.or(`verdict.${finding}.${counts ? "yes" : "no"}`, t("verdict.unknown"));
}

export function quotaText(t: Words, { of, n2o, zone, have, need }: Quota): string {
  return t.or(`quota.${of}${n2o ? ".n2o" : ""}`, "", { zone: zone ?? "", have, need });
}

/** What follows a quota's count. `spare` is how far over its need it will be once every stop is done. */
export function quotaNotes(t: Words, { have, need, awaiting_laboratory }: Quota, spare?: number): string[] {
  const notes = awaiting_laboratory ? [t("quota.laboratory", { count: awaiting_laboratory })] : [];
  if (spare === undefined) return notes;
  if (spare < 0) return [...notes, t("quota.outOfReach", { count: -spare })];
  const count = have > need ? have - need : spare;
  return [...notes, count ? t("quota.spare", { count }) : t("quota.noSpare")];
}
