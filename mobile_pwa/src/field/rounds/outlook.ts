/** The verdict as the technician needs it: with the stops that are left, the other rounds and the drafts. */
import { formatPeriod } from "../../i18n";
import { quotaNotes, quotaText, verdictTitle } from "../../i18n/verdicts";
import { pack, projectDrafts } from "../store/state";
import { t } from "../text";
import { marks } from "./marks";
import { isInPeriod, isOfSamples, type RoundProgress, rounds, siteNow } from "./progress";
import { judged, type Quota, stillToCome, type Verdict } from "./quotas";

export interface Outlook {
  verdict: Verdict;
  /** For each quota of wells, points or cores: how many it will have over its need, once all stops are done. */
  spare: (number | undefined)[];
}

/**
 * For the quarter or month that it is, or else the round's nearest. There is none where no result uses the
 * round's days, or in a pack that an earlier release fetched.
 */
export function outlookOf({ round }: RoundProgress): Outlook | undefined {
  const all = round.verdicts ?? [];
  const today = siteNow.value.slice(0, 10);
  const due = all.find(({ period }) => today <= period.to) ?? all.at(-1);
  if (!due) return undefined;
  const verdict = judged(due, marks.value, pack.value?.site.wells ?? []);
  const ahead = rounds.value
    .filter(({ round: { period } }) => isInPeriod(verdict, period.to) && today <= verdict.period.to)
    .flatMap(({ left }) => left.map(({ stop }) => stop));
  const spare = (quota: Quota) =>
    quota.have + quota.awaiting_laboratory + stillToCome(verdict, quota, ahead, marks.value) - quota.need;
  return { verdict, spare: verdict.quotas.map((quota) => (isOfSamples(round) ? undefined : spare(quota))) };
}

/** The other rounds that have begun, and have stops left. */
export function shortRounds(but: RoundProgress): RoundProgress[] {
  const today = siteNow.value.slice(0, 10);
  return rounds.value.filter((one) => one !== but && one.left.length > 0 && one.round.period.from <= today);
}

/** Cores count only with the laboratory's values, but those are not to be had on the site. */
export function mayLeave(progress: RoundProgress, outlook: Outlook | undefined): boolean {
  const hasEnough = outlook?.verdict.quotas.every((one) => one.have + one.awaiting_laboratory >= one.need);
  const isAllDone = progress.left.length + shortRounds(progress).length + projectDrafts.value.length === 0;
  return !!hasEnough && isAllDone && !isOfSamples(progress.round);
}

/** Each open round's verdict as plain lines, and each only once: vents and surface share theirs. */
export function verdictLines(): string[] {
  const said = rounds.value.flatMap((progress) => {
    const { verdict, spare } = outlookOf(progress) ?? {};
    if (!verdict) return [];
    const quotas = verdict.quotas.map((one, at) =>
      [quotaText(t, one), ...quotaNotes(t, one, spare?.[at])].join(" "),
    );
    return [[verdictTitle(t, verdict), formatPeriod(verdict.period), ...quotas].join("\n")];
  });
  return [...new Set(said)].flatMap((text) => text.split("\n"));
}
