/** Where the methane comes out. The fluxes are the trace's own figures, so a map never differs from the result. */
import { useMemo, useState } from "preact/hooks";
import { SelectField } from "../../design";
import { SiteMap } from "../../design/SiteMap";
import { capture } from "../api/capture";
import type { Figure, Period, Trace } from "../api/types";
import { Bars } from "../parts/Bars";
import { daysOfQuarter } from "../parts/days";
import { figure as digits, placeName } from "../parts/format";
import { Legend } from "../parts/Legend";
import { Card } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { go } from "../shell/router";
import { t } from "../text";

type Position = { lat: number; lon: number };

/** Light to dark, so that the order shows in grey and to every kind of colour vision. */
const SHADES = ["#fff3c4", "#fdc55b", "#ee8424", "#c2410c", "#6b1d06"];
const HIGHEST_LISTED = 3;
const POINT_LAYERS = ["point_mass_flux", "point_gas_flux", "point_content"];

function methaneIn(trace: Trace, equation: string): Figure[] {
  return trace.figures.filter(
    (figure) =>
      figure.equation === equation && figure.place.quarter && figure.place.gas?.toLowerCase() !== "n2o",
  );
}

export function FluxMaps({ trace, period }: { trace: Trace; period: Period }) {
  const { project, link } = useProject();
  const wells = useMemo(() => new Map(project.wells.map((well) => [well.well, well])), [project]);
  const traced = ({ id }: Figure) => link(["figures"], { ...period, figure: id });
  return (
    <div class="columns top">
      <Layer
        title={t("map.wells")}
        trace={trace}
        equations={["well_flux"]}
        locate={async () =>
          ({ well }) =>
            wells.get(well ?? "")
          }
        hrefOf={({ place }) => link(["wells", place.well ?? ""])}
      />
      <Layer
        title={t("map.surface")}
        trace={trace}
        equations={POINT_LAYERS}
        locate={(quarter) => pointFinder(project.id, quarter)}
        hrefOf={traced}
      />
    </div>
  );
}

type Finder = (place: Figure["place"]) => Position | undefined;

/** A surface point is where the phone was, or else where the round's plan put it. */
async function pointFinder(projectId: string, quarter: string): Promise<Finder> {
  const days = daysOfQuarter(quarter);
  const readings = (kind: string) => capture.readings(projectId, { kind, ...days, limit: 1_000 });
  const [rounds, ...pages] = await Promise.all([
    capture.rounds(projectId),
    readings("surface"),
    readings("chamber"),
  ]);
  const planned = rounds
    .filter(({ kind, period }) => kind === "surface" && period.from <= days.to && period.to >= days.from)
    .flatMap(({ plan }) => [...plan.stops, ...(plan.reserves ?? [])]);
  const positions = new Map<string, Position>();
  for (const { zone, name, lat, lon } of planned)
    if (lat != null && lon != null) positions.set(`${zone}/${name}`, { lat, lon });
  for (const { zone, point, position } of pages.flatMap(({ items }) => items))
    if (position) positions.set(`${zone}/${point}`, position as Position);
  return ({ zone, point }) => positions.get(`${zone}/${point}`);
}

interface LayerProps {
  title: string;
  trace: Trace;
  equations: string[];
  locate: (quarter: string) => Promise<Finder>;
  hrefOf: (figure: Figure) => string;
}

function Layer({ title, trace, equations, locate, hrefOf }: LayerProps) {
  const [wanted, setWanted] = useState<{ equation?: string; quarter?: string }>({});
  const layers = equations.filter((key) => methaneIn(trace, key).length);
  const equation = layers.find((key) => key === wanted.equation) ?? layers[0];
  const all = useMemo(() => methaneIn(trace, equation ?? ""), [trace, equation]);
  const quarters = [...new Set(all.map(({ place }) => place.quarter ?? ""))].sort().reverse();
  const quarter = quarters.find((one) => one === wanted.quarter) ?? quarters[0];
  const figures = useMemo(
    () => all.filter(({ place }) => place.quarter === quarter).sort((a, b) => b.value - a.value),
    [all, quarter],
  );
  const finder = useLoad(async () => quarter && { find: await locate(quarter) }, [quarter]);
  const measure = trace.equations[equation ?? ""]?.result;
  if (!measure || !equation || !quarter) return null;
  const choices = (
    <div class="row toolbar">
      {layers.length > 1 && (
        <SelectField
          label={t("show")}
          value={equation}
          options={layers.map((value) => ({ value, label: t.or(`map.${value}`, value) }))}
          onChange={(chosen) => setWanted({ equation: chosen, quarter })}
        />
      )}
      <SelectField
        label={t("quarter")}
        value={quarter}
        options={quarters.map((value) => ({ value, label: value }))}
        onChange={(chosen) => setWanted({ equation, quarter: chosen })}
      />
    </div>
  );
  return (
    <Card title={title} actions={choices}>
      <Loaded of={finder}>
        {(found) =>
          found && (
            <Shaded label={title} figures={figures} unit={measure.unit} find={found.find} hrefOf={hrefOf} />
          )
        }
      </Loaded>
    </Card>
  );
}

function Shaded(
  props: { label: string; figures: Figure[]; unit: string; find: Finder } & Pick<LayerProps, "hrefOf">,
) {
  const { label, figures, unit, find, hrefOf } = props;
  const { project } = useProject();
  const step = (figures[0]?.value || 1) / SHADES.length;
  const nameOf = ({ place: { zone, well, point } }: Figure) => placeName({ zone, well, point });
  const markers = useMemo(
    // The highest are drawn last, on top.
    () =>
      [...figures].reverse().flatMap((figure) => {
        const at = find(figure.place);
        const fill = SHADES[Math.min(SHADES.length - 1, Math.floor(figure.value / step))];
        return at
          ? [
              {
                id: hrefOf(figure),
                lat: at.lat,
                lon: at.lon,
                fill,
                label: `${nameOf(figure)}: ${digits(figure.value, 3)} ${unit}`,
              },
            ]
          : [];
      }),
    [figures, find],
  );
  const listed = figures.slice(0, markers.length ? HIGHEST_LISTED : 10);
  return (
    <>
      {markers.length > 0 && (
        <SiteMap
          label={t("map.of", { label })}
          zones={project.zones}
          markers={markers}
          onSelect={({ id }) => go(id)}
        />
      )}
      {markers.length > 0 && (
        <Legend
          entries={SHADES.map((shade, index) => [shade, `≤ ${digits(step * (index + 1), 2)}`])}
          unit={unit}
        />
      )}
      {markers.length < figures.length && (
        <p class="muted small">{t("map.unplaced", { count: figures.length - markers.length })}</p>
      )}
      <h3>{t("map.highest", { unit })}</h3>
      <Bars
        bars={listed.map((figure) => ({
          label: nameOf(figure),
          to: figure.value,
          text: digits(figure.value, 3),
          tone: "loss",
          href: hrefOf(figure),
        }))}
      />
    </>
  );
}
