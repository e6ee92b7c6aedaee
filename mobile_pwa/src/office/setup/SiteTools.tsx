/** The site on a map, and three quick ways to fill it: GeoJSON, a table, or a proposed layout. */
import { Grid3x3, Map as MapIcon, Table2 } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { Button, Empty, Notice, SelectField, TextField } from "../../design";
import { type MapMarker, type MapZone, SiteMap } from "../../design/SiteMap";
import { formatNumber } from "../../i18n";
import { calculation } from "../api/calculation";
import { asList, asObject, type JsonObject } from "../forms/json";
import { readNumber, writeValue } from "../forms/typed";
import { FileButton, FormDialog, Opens } from "../parts/actions";
import { Loaded, useLoad, useSettled } from "../parts/loading";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { t } from "../text";
import { withGeoJson } from "./geojson";

interface DraftProps {
  draft: JsonObject;
  onChange: (draft: JsonObject) => void;
}

const outlined = (draft: JsonObject) =>
  asList(draft.zones)
    .map(asObject)
    .filter((zone) => zone.outline && zone.zone);

function markersOf(wells: unknown): MapMarker[] {
  return asList(wells)
    .map(asObject)
    .flatMap(({ well = "", lat, lon, phase }) => {
      const label = String(well);
      if (typeof lat !== "number" || typeof lon !== "number" || Math.abs(lat) > 90 || Math.abs(lon) > 180)
        return [];
      return [
        {
          id: label,
          label,
          caption: label,
          lat,
          lon,
          radiusPx: 5,
          fill: phase === "baseline" ? "#fff" : "#2f8a5f",
        },
      ];
    });
}

function Plan({ zones, wells }: { zones: JsonObject[]; wells: unknown }) {
  const markers = useMemo(() => markersOf(wells), [wells]);
  const shapes = useMemo(() => zones as unknown as MapZone[], [JSON.stringify(zones)]);
  if (!markers.length && !zones.length)
    return (
      <Empty icon={MapIcon} title={t("site.empty")}>
        <p>{t("site.emptyHint")}</p>
      </Empty>
    );
  return <SiteMap label={t("site.map")} zones={shapes} markers={markers} />;
}

export function SiteTools({ draft, onChange }: DraftProps) {
  const { canManage, link } = useProject();
  async function read(file: File) {
    const { project, ...counts } = await withGeoJson(draft, file);
    onChange(project);
    toast(t(counts.skipped ? "geojson.readSome" : "geojson.read", counts));
  }
  return (
    <>
      {canManage && (
        <div class="row">
          <FileButton icon={MapIcon} accept=".geojson,.json" onFile={read}>
            {t("site.fromGeoJson")}
          </FileButton>
          <Button icon={Table2} href={link(["imports"])}>
            {t("site.fromTable")}
          </Button>
          <Opens
            icon={Grid3x3}
            disabled={!outlined(draft).length}
            dialog={(close) => <Layout draft={draft} onChange={onChange} onClose={close} />}
          >
            {t("layout")}
          </Opens>
        </div>
      )}
      <Plan zones={outlined(draft)} wells={draft.wells} />
    </>
  );
}

function Layout({ draft, onChange, onClose }: DraftProps & { onClose: () => void }) {
  const zones = outlined(draft);
  const wells = asList(draft.wells).map(asObject);
  const [name, setName] = useState(
    String((zones.find(({ zone }) => !wells.some((well) => well.zone === zone)) ?? zones[0])?.zone),
  );
  const [diameter, setDiameter] = useState(writeValue(wells[0]?.diameter_m ?? 0.15));
  const { outline, volume_m3, area_m2 } = zones.find(({ zone }) => zone === name) ?? {};
  const asked = { zone: name, outline, volume_m3, area_m2, diameter_m: readNumber(diameter) };
  const settled = useSettled(asked, 250);
  const layout = useLoad(() => calculation.layout(settled), [settled]);
  const kept = wells.filter((well) => well.zone !== name || well.phase === "baseline");
  const isCurrent = layout.data && JSON.stringify(asked) === JSON.stringify(settled);
  return (
    <FormDialog
      title={t("layout")}
      submit={t("layout.use")}
      disabled={!isCurrent}
      onSubmit={() => onChange({ ...draft, wells: [...kept, ...(layout.data?.wells ?? [])] })}
      onClose={onClose}
    >
      <div class="fields">
        <SelectField
          label={t("zone")}
          value={name}
          options={zones.map(({ zone }) => ({ value: String(zone), label: String(zone) }))}
          onChange={setName}
        />
        <TextField label={t("field.diameter_m")} required value={diameter} onChange={setDiameter} />
      </div>
      <Loaded of={layout}>
        {(proposed) => (
          <>
            <p>
              {t("layout.found", {
                count: proposed.wells.length,
                spacing: formatNumber(proposed.spacing_m, 1),
              })}
            </p>
            <Plan zones={zones.filter(({ zone }) => zone === name)} wells={proposed.wells} />
          </>
        )}
      </Loaded>
      {kept.length < wells.length && (
        <Notice tone="warning">{t("layout.replaces", { count: wells.length - kept.length })}</Notice>
      )}
    </FormDialog>
  );
}
