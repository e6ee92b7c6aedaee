/**
 * An open ticket is a draft, so it outlives a killed browser. Beside its columns, its `values` hold
 * `opened_ms`, and `tare_day` for a stored tare.
 */
import { computed } from "@preact/signals";
import { parseNumber, siteTime } from "../../i18n";
import { ownUnit, toUnit } from "../../plausible/units";
import type { Editor } from "../forms/Editor";
import { asTyped } from "../forms/values";
import type { Draft } from "../store/database";
import { pack, projectDrafts } from "../store/state";
import { withUnit } from "../text";
import { isWeighing } from "./forms";
import { type StoredTare, truckOf } from "./trucks";
import { weighings } from "./weighings";

export const WEIGHTS = ["gross_t", "tare_t", "tonnes"];
/** Waste and compost may share a book. A number further ahead than this is of another. */
const MOST_AHEAD = 1_000;

export const has = ({ values }: Draft, column: string) => !!values[column]?.trim();

export const isBlank = (draft: Draft) =>
  draft.photos.length === 0 && ![...WEIGHTS, "plate", "ticket", "note"].some((name) => has(draft, name));

export const isWeighed = (draft: Draft) =>
  has(draft, "tonnes") || (has(draft, "gross_t") && has(draft, "tare_t"));

export const isTicket = ({ form, replaces }: Draft) => isWeighing(form) && !replaces;

/** On the site's clocks. */
export function openedAt({ values, measuredAtMs }: Draft): string {
  return siteTime(Number(values.opened_ms ?? measuredAtMs ?? Date.now()), pack.value?.site.timezone);
}

/** The one that has waited longest comes first. */
export const openTickets = computed(() =>
  projectDrafts.value
    .filter((draft) => isTicket(draft) && !isBlank(draft))
    .sort((a, b) => openedAt(a).localeCompare(openedAt(b))),
);

export function otherTicketOf({ id, values, replaces }: Draft): Draft | undefined {
  const truck = truckOf(values.plate);
  if (!truck || replaces) return undefined;
  return openTickets.value.find((other) => other.id !== id && truckOf(other.values.plate) === truck);
}

/** In the unit that the ticket's scale shows. */
export function weightText(tonnes: number, { units }: Pick<Draft, "units">): string {
  const unit = units?.gross_t ?? ownUnit("gross_t");
  return withUnit(Number(toUnit(tonnes, unit).toFixed(unit.factor < 1 ? 0 : 3)), "gross_t", unit.symbol);
}

/** A stored tare stays in tonnes, whatever unit is chosen for the weights that are typed. */
export function setStoredTare(editor: Editor, tare: StoredTare | undefined): void {
  const { values, units } = editor.draft.value;
  editor.change({
    values: {
      ...values,
      tare_t: asTyped(tare?.tare_t),
      tare_stored: tare ? "true" : "",
      tare_day: tare?.day ?? "",
    },
    units: { ...units, tare_t: tare ? undefined : units?.gross_t },
  });
}

/**
 * A ticket is dated when its loaded truck was weighed: as waste arrives, and as compost leaves. Mending that
 * number later doesn't move it.
 */
export function typeIn(editor: Editor, slot: string, text: string): void {
  const before = editor.draft.value;
  const isOtherTruck = slot === "plate" && truckOf(text) !== truckOf(before.values.plate);
  if (isOtherTruck && has(before, "tare_stored") && !before.replaces) setStoredTare(editor, undefined);
  const values = { opened_ms: String(Date.now()), ...editor.withValue(slot, text).values };
  const isDated = !before.measuredAtMs && (slot === "gross_t" || slot === "tonnes");
  editor[isDated ? "measure" : "change"]({ values });
}

/** The number after the last of this kind, if the one before that is known too. */
export function nextTicketNumber(draft: Draft): string | undefined {
  const open = openTickets.value.filter(({ id }) => id !== draft.id);
  const numbered = [
    ...open.map((one) => ({ kind: one.form, text: one.values.ticket, time: openedAt(one) })),
    ...weighings.value.map(({ reading, time = "" }) => ({ kind: reading.kind, text: reading.ticket, time })),
  ]
    .flatMap(({ text, ...rest }) => {
      const [, before = "", digits = "", after = ""] = /^(.*?)(\d{1,12})(\D*)$/.exec(`${text}`.trim()) ?? [];
      const number = parseNumber(digits);
      const book = `${before} ${after}`.toLowerCase();
      return number === null ? [] : [{ ...rest, before, digits, after, number, book }];
    })
    .sort((a, b) => b.time.localeCompare(a.time));
  const last = numbered.find(({ kind }) => kind === draft.form);
  if (!last) return undefined;
  const book = numbered.filter((one) => one.book === last.book);
  const taken = new Set(book.map(({ number }) => number));
  const since = book.filter(({ time, number }) => time >= last.time && number - last.number < MOST_AHEAD);
  let highest = Math.max(...since.map(({ number }) => number));
  while (taken.has(highest + 1)) highest++;
  if (!taken.has(highest - 1)) return undefined;
  return `${last.before}${String(highest + 1).padStart(last.digits.length, "0")}${last.after}`;
}
