/** The readings that count, as far as this phone knows: the server's, and its own that the server's lack. */
import { computed } from "@preact/signals";
import type { Capture } from "../../api";
import { siteTime } from "../../i18n";
import { formOf } from "../forms/definitions";
import type { Reading } from "../pack";
import type { Entry } from "../store/database";
import { correctedIds, stands } from "../store/entries";
import { pack, projectEntries } from "../store/state";

/** A reading, with where and when it was taken on the site's clocks. */
export interface Mark {
  reading: Reading;
  /** Its well, point, sample or the like; empty for a kind that has none. */
  name: string;
  day: string;
  time: string | undefined;
}

function mark(reading: Reading, time: string | undefined, day: string): Mark {
  const { names = "" } = formOf(reading.kind, Object.keys(reading));
  const name = reading[names] ?? reading.well ?? reading.point ?? "";
  return { reading, name: String(name), time, day };
}

export function markOfReading(reading: Reading, timeZone: string): Mark {
  const time = typeof reading.taken_at === "string" ? siteTime(reading.taken_at, timeZone) : undefined;
  return mark(reading, time, time?.slice(0, 10) ?? String(reading.date ?? reading.from));
}

// Working out a site time is slow enough to feel with thousands queued, so it is done once for each.
const made = new WeakMap<Reading, Mark>();

export function markOf({ reading }: Entry, timeZone: string): Mark {
  let known = made.get(reading);
  if (!known) {
    known = markOfReading(reading, timeZone);
    made.set(reading, known);
  }
  return known;
}

const serverMarks = computed(() => {
  const { rounds = [], last_readings = [] } = pack.value ?? {};
  const stored: Capture["StoredReading"][] = [
    ...last_readings,
    ...rounds.flatMap((round) => [...round.readings, ...(round.other_readings ?? [])]),
  ];
  return new Map(stored.map((one) => [one.id, mark(one, one.local_time?.slice(0, 19), one.day)]));
});

export const marks = computed(() => {
  const timeZone = pack.value?.site.timezone ?? "UTC";
  const [server, corrected] = [serverMarks.value, correctedIds.value];
  const all = [...server.values()];
  for (const entry of projectEntries.value) {
    if (stands(entry) && !entry.inPack && !server.has(entry.id)) all.push(markOf(entry, timeZone));
  }
  return corrected.size ? all.filter(({ reading }) => !corrected.has(reading.id)) : all;
});

export const marksByName = computed(() => {
  const groups = new Map<string, Mark[]>();
  for (const one of marks.value) groups.get(one.name)?.push(one) ?? groups.set(one.name, [one]);
  return groups;
});

const moment = (one: Mark) => one.time ?? one.day;

/** The latest readings of the same kind at the same place, newest first. */
export function latestLike(like: Mark, most: number, except?: string): Mark[] {
  const { kind, zone } = like.reading;
  return (marksByName.value.get(like.name) ?? [])
    .filter(({ reading }) => reading.kind === kind && reading.id !== except)
    .filter(({ reading }) => zone === undefined || reading.zone === zone)
    .reverse()
    .sort((a, b) => (moment(a) < moment(b) ? 1 : moment(a) > moment(b) ? -1 : 0))
    .slice(0, most);
}
