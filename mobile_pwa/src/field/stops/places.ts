/** What the site's map says about a position. */
import { computed } from "@preact/signals";
import { course, type Place, placeOf } from "../device/position";
import type { Pack } from "../pack";
import { marks } from "../rounds/marks";

/** The wells that were reported as not on the map, and that the office has yet to accept or reject. */
export const waitingWells = computed(() =>
  marks.value.flatMap(({ reading }) => {
    const place = reading.kind === "unmapped_well" && !reading.well && placeOf(reading.position);
    return place ? [{ ...place, reading }] : [];
  }),
);

export function nearest<T extends Place>(things: T[], to: Place): (T & { distanceM: number }) | undefined {
  return things
    .map((thing) => ({ ...thing, distanceM: course(to, thing).distanceM }))
    .sort((a, b) => a.distanceM - b.distanceM)[0];
}

/** A line due east from a place inside a polygon crosses its rings an odd number of times. */
function isInside(rings: number[][][], { lat, lon }: Place): boolean {
  const crossings = rings.flatMap((ring) =>
    ring.filter(([lonA = 0, latA = 0], index) => {
      const [lonB = 0, latB = 0] = ring.at(index - 1) ?? [];
      return latA > lat !== latB > lat && lon < lonA + ((lat - latA) * (lonB - lonA)) / (latB - latA);
    }),
  );
  return crossings.length % 2 === 1;
}

/** The zone whose outline holds the place, or the site's only one. */
export function zoneAt({ zones }: Pack["site"], place?: Place): string | undefined {
  if (zones.length === 1) return zones[0]?.zone;
  return zones.find(({ outline }) => place && outline && isInside(outline.coordinates, place))?.zone;
}
