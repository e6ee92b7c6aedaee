/** The trucks that this phone knows, and what each weighed when it was last on the scale empty. */
import { computed } from "@preact/signals";
import type { Capture } from "../../api";
import { parseNumber } from "../../i18n";
import type { Reading } from "../pack";
import { markOf } from "../rounds/marks";
import { stands } from "../store/entries";
import { pack, projectEntries } from "../store/state";
import { awaitingVoid, weighings } from "./weighings";

export type StoredTare = Capture["StoredTare"];

/** "abc 123" and "ABC-123" are one truck, in any script's digits. The server has the same rule. */
export function truckOf(plate: unknown): string {
  return String(plate ?? "")
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/\p{Nd}/gu, (digit) => String(parseNumber(digit) ?? digit));
}

/** The weighings that this phone is correcting, has asked to void, or has corrected since its pack. */
function withdrawnIds(correcting?: string): Set<string | undefined> {
  const ids = new Set([correcting, ...awaitingVoid.value]);
  for (const entry of projectEntries.value) {
    if (stands(entry) && !entry.inPack) ids.add(entry.reading.corrects);
  }
  return ids;
}

/** A tare that was itself taken from store is no weighing. */
export function storedTareOf(plate: unknown, correcting?: string): StoredTare | undefined {
  const truck = truckOf(plate);
  if (!truck || !pack.value) return undefined;
  const { tares = [], site } = pack.value;
  const withdrawn = withdrawnIds(correcting);
  const isWeighing = ({ tare_t, tare_stored, plate }: Reading) =>
    !!tare_t && !tare_stored && truckOf(plate) === truck;
  const gone = projectEntries.value.filter(({ id, reading }) => withdrawn.has(id) && isWeighing(reading));
  const sent = tares.find(
    ({ plate, tare_t, day }) =>
      truckOf(plate) === truck &&
      !gone.some((entry) => entry.reading.tare_t === tare_t && markOf(entry, site.timezone).day === day),
  );
  const seen = weighings.value.find(({ reading }) => !withdrawn.has(reading.id) && isWeighing(reading));
  if (!seen || (sent && sent.day > seen.day)) return sent;
  return { plate: String(seen.reading.plate), tare_t: Number(seen.reading.tare_t), day: seen.day };
}

/** By truck, its plate as it was last written. The latest come first. */
export const knownPlates = computed(() => {
  const plates = new Map<string, string>();
  for (const { plate } of [...weighings.value.map(({ reading }) => reading), ...(pack.value?.tares ?? [])]) {
    const truck = truckOf(plate);
    if (truck && !plates.has(truck)) plates.set(truck, String(plate));
  }
  return plates;
});
