import { MapPinOff } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { Empty } from "../../design";
import { type MapMarker, SiteMap } from "../../design/SiteMap";
import { placeOf, position } from "../device/position";
import type { Pack } from "../pack";
import { go } from "../route";
import { Screen } from "../shell/Screen";
import { t } from "../text";
import { missingText } from "./parts";
import { stopPath, wellPath } from "./paths";
import {
  currentRound,
  nextStop,
  type RoundProgress,
  STANDINGS,
  type StopProgress,
  standingOf,
} from "./progress";

/** Light to dark as work goes on, so that the states differ in the sun and without colour vision. */
const LOOKS = {
  now: { fill: "#fff", radiusPx: 6 },
  later: { fill: "#f5a800", radiusPx: 6 },
  done: { fill: "#0b4a3c", radiusPx: 6 },
  other: { fill: "#66746e", stroke: "#66746e", radiusPx: 1 },
  next: { fill: "#b9ef6b", radiusPx: 10 },
};

/** A marker's id is the path that a tap on it opens. */
function markersOf(pack: Pack, progress?: RoundProgress, next?: StopProgress): MapMarker[] {
  const stops = (progress?.stops ?? []).flatMap((one) => {
    const { name } = one.stop;
    const place = placeOf(one.stop);
    if (!place || !progress) return [];
    const label = `${name}: ${missingText(one) || t("map.done")}`;
    const look = one === next ? { ...LOOKS.next, standsOut: true } : LOOKS[standingOf(one)];
    return [{ id: stopPath(progress.round, one.index), ...place, ...look, label, caption: name }];
  });
  const planned = new Set(stops.map((marker) => marker.caption));
  const wells = pack.site.wells
    .filter(({ well }) => !planned.has(well))
    .map(({ well, lat, lon }) => ({
      ...{ id: wellPath(well), lat, lon, label: well },
      ...(stops.length ? LOOKS.other : { ...LOOKS.now, caption: well }),
    }));
  return [...wells, ...stops];
}

export default function MapScreen({ pack }: { pack: Pack }) {
  const progress = currentRound.value;
  const next = progress && nextStop(progress);
  const markers = useMemo(() => markersOf(pack, progress, next), [pack, progress, next]);
  const { zones } = pack.site;
  if (markers.length === 0 && !zones.some((zone) => zone.outline)) {
    return (
      <Screen tab="map">
        <Empty icon={MapPinOff} title={t("map.none")} />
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
        onSelect={(marker) => go(marker.id)}
      />
      {progress && (
        <ul class="legend plain row small">
          {(["next", ...STANDINGS, "other"] as const).map((state) => (
            <li key={state}>
              <i data-state={state} style={{ background: LOOKS[state].fill }} />
              {t(`map.${state}`)}
            </li>
          ))}
        </ul>
      )}
    </Screen>
  );
}
