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
import { currentRound, type RoundProgress } from "./progress";

/** Light to dark as work goes on, so that the states differ in the sun and without colour vision. */
const LOOKS = {
  todo: { fill: "#fff", radiusPx: 7 },
  begun: { fill: "#f5a800", radiusPx: 7 },
  done: { fill: "#0b4a3c", radiusPx: 7 },
  other: { fill: "#66746e", stroke: "#66746e", radiusPx: 2 },
};

/** A marker's id is the path that a tap on it opens. */
function markersOf(pack: Pack, progress?: RoundProgress): MapMarker[] {
  const stops = (progress?.stops ?? []).flatMap((one) => {
    const { name } = one.stop;
    const place = placeOf(one.stop);
    if (!place || !progress) return [];
    const label = `${name}: ${missingText(one) || t("map.done")}`;
    return [{ id: stopPath(progress.round, one.index), ...place, ...LOOKS[one.state], label, caption: name }];
  });
  const planned = new Set(stops.map((marker) => marker.caption));
  const wells = pack.site.wells
    .filter(({ well }) => !planned.has(well))
    .map(({ well, lat, lon }) => ({
      ...{ id: wellPath(well), lat, lon, label: well },
      ...(stops.length ? LOOKS.other : { ...LOOKS.todo, caption: well }),
    }));
  return [...wells, ...stops];
}

export default function MapScreen({ pack }: { pack: Pack }) {
  const progress = currentRound.value;
  const markers = useMemo(() => markersOf(pack, progress), [pack, progress]);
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
          {(["todo", "begun", "done", "other"] as const).map((state) => (
            <li key={state}>
              <i class={state} style={{ background: LOOKS[state].fill }} />
              {t(`map.${state}`)}
            </li>
          ))}
        </ul>
      )}
    </Screen>
  );
}
