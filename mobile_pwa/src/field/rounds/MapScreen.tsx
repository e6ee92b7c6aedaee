import { MapPinOff, MapPinPlus } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { Button, Empty } from "../../design";
import { type MapMarker, SiteMap } from "../../design/SiteMap";
import { placeOf, position } from "../device/position";
import type { Pack } from "../pack";
import { go } from "../route";
import { Screen } from "../shell/Screen";
import { waitingWells } from "../stops/places";
import { findEntry } from "../store/entries";
import { t } from "../text";
import { missingText } from "./parts";
import { stopPath, wellPath } from "./paths";
import { currentRound, nextStop, type RoundProgress, type StopProgress, standingOf } from "./progress";
import "../stops/stops.css";

/** Each has a shade, a size or a sign of its own, so that they differ in the sun and without colour vision. */
const LOOKS = {
  next: { fill: "var(--accent)", stroke: "var(--on-accent)", radiusPx: 10, standsOut: true },
  now: { fill: "var(--surface)", radiusPx: 6 },
  reserve: { fill: "var(--surface)", radiusPx: 9, glyph: "+" },
  later: { fill: "var(--map-later)", radiusPx: 6 },
  done: { fill: "var(--brand)", radiusPx: 6 },
  missed: { fill: "var(--warning-tint)", radiusPx: 9, glyph: "!" },
  unmeasured: { fill: "var(--sunken)", radiusPx: 9, glyph: "×" },
  reported: { fill: "var(--info-tint)", radiusPx: 9, glyph: "?" },
  other: { fill: "var(--line-strong)", stroke: "var(--line-strong)", radiusPx: 1 },
} satisfies Record<string, Partial<MapMarker>>;
type Look = keyof typeof LOOKS;

/** Its id is the path that a tap on it opens. */
type Marker = MapMarker & { look: Look };

function lookOf(one: StopProgress, next?: StopProgress): Look {
  const standing = standingOf(one);
  return one === next ? "next" : one.isReserve && standing === "now" ? "reserve" : standing;
}

function markersOf(pack: Pack, progress?: RoundProgress, next?: StopProgress): Marker[] {
  const stops = (progress?.stops ?? []).flatMap((one): Marker[] => {
    const { name } = one.stop;
    const place = placeOf(one.stop);
    if (!place || !progress) return [];
    const label = t("map.stop", { name, state: missingText(one) || t("map.done") });
    const look = lookOf(one, next);
    const glyph = look === "next" && one.isReserve && { glyph: LOOKS.reserve.glyph };
    return [{ id: stopPath(progress.round, one.index), ...place, look, ...glyph, label, caption: name }];
  });
  const planned = new Set(stops.map((marker) => marker.caption));
  const wells = pack.site.wells
    .filter(({ well }) => !planned.has(well))
    .map(
      ({ well, lat, lon }): Marker => ({
        ...{ id: wellPath(well), lat, lon, label: well },
        ...(stops.length ? { look: "other" } : { look: "now", caption: well }),
      }),
    );
  const reported = waitingWells.value.map(
    ({ lat, lon, reading: { id } }): Marker => ({
      ...{ id: findEntry(id) ? `/readings/${id}` : "", lat, lon },
      ...{ look: "reported", label: t("map.reported") },
    }),
  );
  return [...wells, ...stops, ...reported].map((marker) => ({ ...LOOKS[marker.look], ...marker }));
}

/** Of the looks that are on the map, so that it leaves the map its room. */
function Legend({ markers }: { markers: Marker[] }) {
  const shown = (Object.keys(LOOKS) as Look[]).filter((look) => markers.some((one) => one.look === look));
  return (
    <ul class="map-legend plain row small">
      {shown.map((look) => {
        const { fill, glyph }: Partial<MapMarker> = LOOKS[look];
        return (
          <li key={look}>
            <i data-look={look} style={{ background: fill }} aria-hidden="true">
              {glyph}
            </i>
            {t(`map.${look}`)}
          </li>
        );
      })}
    </ul>
  );
}

export default function MapScreen({ pack }: { pack: Pack }) {
  const progress = currentRound.value;
  const next = progress && nextStop(progress);
  const markers = useMemo(() => markersOf(pack, progress, next), [pack, progress, next, waitingWells.value]);
  const { zones } = pack.site;
  const report = "unmapped_well" in pack.reading_schemas && (
    <Button icon={MapPinPlus} href="#/new/unmapped_well">
      {t("unmapped.title")}
    </Button>
  );
  if (markers.length === 0 && !zones.some((zone) => zone.outline)) {
    return (
      <Screen tab="map">
        <Empty icon={MapPinOff} title={t("map.none")}>
          {report}
        </Empty>
      </Screen>
    );
  }
  return (
    <Screen tab="map" fills>
      <SiteMap
        label={t("map.label")}
        zones={zones}
        markers={markers}
        position={position.value}
        onSelect={({ id }) => id && go(id)}
      />
      <Legend markers={progress ? markers : markers.filter(({ look }) => look === "reported")} />
      {report}
    </Screen>
  );
}
