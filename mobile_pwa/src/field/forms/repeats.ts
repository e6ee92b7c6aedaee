/** Questions that come from what is recorded already, as far as this phone knows. */
import { formatDate } from "../../i18n";
import { type Mark, markOf, marks } from "../rounds/marks";
import { correctedIds, stands } from "../store/entries";
import { projectEntries } from "../store/state";
import { t, withUnit } from "../text";
import { isInstrument, typedColumns } from "./layout";
import type { Check, Situation } from "./situation";

/** One more digit gives at least this, and a meter that has run for a while never does. */
const EXTRA_DIGIT = { factor: 5, aboveKwh: 1_000 };

/** The other readings of its kind: all that this phone recorded, and the last few of the others'. */
function othersOf({ mark: { reading }, pack }: Situation): Mark[] {
  const own = projectEntries.value.filter((entry) => entry.reading.kind === reading.kind && stands(entry));
  return [...marks.value, ...own.map((entry) => markOf(entry, pack.site.timezone))].filter(
    ({ reading: { kind, id } }) =>
      kind === reading.kind && id !== reading.corrects && id !== reading.id && !correctedIds.value.has(id),
  );
}

/** Without what a tired thumb changes: capitals, accents, spaces and dashes. */
const plain = (name: unknown) =>
  String(name ?? "")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** Ticket books and the numbers of sorting samples start again each year. */
export const recordedAlready: Check = (situation) => {
  const { reading, day } = situation.mark;
  const same = (column: string, other: Mark) =>
    String(other.reading[column]).toLowerCase() === String(reading[column]).toLowerCase();
  const inYear = (other: Mark) => other.day.slice(0, 4) === day.slice(0, 4);
  const twins = {
    ticket: (other: Mark) => same("ticket", other) && inYear(other),
    sample: (other: Mark) => same("sample", other) && (reading.kind === "core" || inYear(other)),
    meter: (other: Mark) => same("meter", other) && other.day === day,
    reference: (other: Mark) => same("reference", other) && same("item", other),
    kwh: ({ reading: { from, to } }: Mark) =>
      String(from) <= String(reading.to) && String(reading.from) <= String(to),
  };
  return (Object.keys(twins) as (keyof typeof twins)[]).flatMap((column) => {
    const twin = reading[column] !== undefined && othersOf(situation).find(twins[column]);
    if (!twin || (column === "kwh" && !(reading.from && reading.to))) return [];
    const text = t(`recorded.${column}`, { name: String(reading[column]), day: formatDate(twin.day) });
    return [{ key: `${column} ${reading.id}`, column, text }];
  });
};

/** `main` would be another meter than `Main`. */
export const nearName: Check = (situation) => {
  const { layout, mark, pack, stop } = situation;
  const named = typedColumns(layout).filter(
    (one) => isInstrument(one) || (one.type === "text" && one.name === layout.form.names && !stop),
  );
  return named.flatMap((one) => {
    const { name: column, choices } = one;
    const typed = String(mark.reading[column] ?? "");
    const listed = isInstrument(one) ? pack.site.instruments.map(({ id }) => id) : [];
    if (!plain(typed) || listed.includes(typed)) return [];
    const known = [...choices, ...othersOf(situation).map(({ reading }) => String(reading[column] ?? ""))];
    const name = !known.includes(typed) && known.find((other) => plain(other) === plain(typed));
    if (!name) return [];
    const mend = { label: t("unusual.useName", { name }), values: { [column]: name } };
    return [{ key: `name ${typed}`, column, text: t("unusual.nearName", { typed, name }), mend }];
  });
};

export const meterOutOfStep: Check = (situation) => {
  const { reading, day, name } = situation.mark;
  const kwh = reading.register_kwh;
  if (typeof kwh !== "number") return [];
  const others = othersOf(situation)
    .filter((other) => other.name === name)
    .sort((a, b) => a.day.localeCompare(b.day));
  const kwhOf = (other?: Mark) => Number(other?.reading.register_kwh);
  const [before, after] = [others.findLast((one) => one.day < day), others.find((one) => one.day > day)];
  const hasLeapt = kwhOf(before) >= EXTRA_DIGIT.aboveKwh && kwh > EXTRA_DIGIT.factor * kwhOf(before);
  const other = kwh < kwhOf(before) || hasLeapt ? before : kwh > kwhOf(after) && after;
  if (!other) return [];
  const text = t(hasLeapt ? "unusual.meterLeapt" : "unusual.meterBack", {
    name,
    other: withUnit(kwhOf(other), "register_kwh"),
    day: formatDate(other.day),
  });
  return [{ key: `meter ${name} ${kwh}`, column: "register_kwh", text }];
};
