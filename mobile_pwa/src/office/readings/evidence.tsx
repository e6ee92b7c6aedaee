/** What backs a reading up. Each card shows only where the reading has such evidence. */
import { useMemo } from "preact/hooks";
import { Badge } from "../../design";
import { SiteMap } from "../../design/SiteMap";
import { columnName, formatPeriod } from "../../i18n";
import { capture, links } from "../api/capture";
import type { Instrument, StoredReading } from "../api/types";
import { asList } from "../forms/json";
import { Chart } from "../parts/Chart";
import { Card } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { t } from "../text";
import { placeOf, titleOf } from "./describe";
import { ReadingTable } from "./ReadingTable";

export function Photos({ reading, missing }: { reading: StoredReading; missing: string[] }) {
  const { id } = useProject();
  const hashes = asList(reading.photos).map(String);
  if (!hashes.length) return null;
  const lead = missing.length ? t("reading.photosMissing", { count: missing.length }) : undefined;
  return (
    <Card title={t("reading.photos")} lead={lead}>
      <div class="row photos">
        {hashes
          .filter((hash) => !missing.includes(hash))
          .map((hash, index) => (
            <a key={hash} href={links.photo(id, hash)} target="_blank" rel="noopener">
              <img src={links.photo(id, hash)} alt={t("reading.photo", { number: index + 1 })} />
            </a>
          ))}
      </div>
    </Card>
  );
}

export function Series({ reading }: { reading: StoredReading }) {
  const seconds = asList(reading.elapsed_s).map(Number);
  if (!seconds.length) return null;
  const order = seconds.map((_, index) => index).sort((a, b) => (seconds[a] ?? 0) - (seconds[b] ?? 0));
  const inOrder = (values: unknown) => order.map((index) => asList(values)[index] as number);
  return ["ch4_ppm", "n2o_ppm"]
    .filter((gas) => reading[gas])
    .map((gas) => {
      const label = `${columnName(gas)} (ppm)`;
      return (
        <Card key={gas} title={t("reading.inTheBox", { gas: columnName(gas) })}>
          <Chart
            label={label}
            axis={{ label: t("reading.seconds"), type: "whole", values: inOrder(seconds) }}
            lines={[{ label, values: inOrder(reading[gas]), style: "points" }]}
          />
        </Card>
      );
    });
}

const NEIGHBOURS = 7;

/** What an outlier is to be judged by: the latest readings at its place, up to its own day. */
export function Neighbours({ reading }: { reading: StoredReading }) {
  const { id } = useProject();
  const { kind, day: to, zone } = reading;
  const where = zone ? { zone: String(zone) } : { place: placeOf(reading) };
  const load = useLoad(
    () => capture.readings(id, { kind, ...where, to, order: "newest", limit: NEIGHBOURS + 1 }),
    [id, reading.id],
  );
  return (
    <Card title={t("reading.neighbours")}>
      <Loaded of={load}>
        {({ items }) => (
          <ReadingTable
            readings={items.filter((other) => other.id !== reading.id)}
            empty={t("readings.none")}
          />
        )}
      </Loaded>
    </Card>
  );
}

export function Whereabouts({ reading }: { reading: StoredReading }) {
  const { project } = useProject();
  const position = reading.position as { lat: number; lon: number; accuracy_m?: number } | undefined;
  const markers = useMemo(() => {
    // A well that is not on the map is judged by its neighbours, so they are named.
    const others = (well: string) =>
      reading.kind === "unmapped_well" ? { caption: well, radiusPx: 5 } : { radiusPx: 3 };
    const wells = project.wells.map(({ well, lat, lon }) => ({
      id: well,
      label: well,
      lat,
      lon,
      ...(well === reading.well ? { caption: well, fill: "var(--brand)" } : others(well)),
    }));
    const label = t("reading.phoneWasHere");
    return position ? [...wells, { ...position, id: "", label, fill: "#e8890c" }] : [];
  }, [project, reading]);
  if (!position) return null;
  const lead = t("reading.position", {
    lat: position.lat.toFixed(6),
    lon: position.lon.toFixed(6),
    accuracy: position.accuracy_m === undefined ? "?" : Math.round(position.accuracy_m),
  });
  return (
    <Card title={columnName("position")} lead={lead}>
      <SiteMap
        label={t("reading.map", { place: placeOf(reading) || titleOf(reading) })}
        zones={project.zones}
        markers={markers}
      />
    </Card>
  );
}

export function Certificates({ reading }: { reading: StoredReading }) {
  const { id, project } = useProject();
  const isDoubted = reading.flags.includes("instrument_unknown");
  const pack = useLoad(async () => (isDoubted ? capture.fieldPack(id) : undefined), [id, isDoubted]).data;
  const fits = ({ type }: Instrument, column: string) =>
    !type || (pack?.fitting_types[reading.kind]?.[column]?.includes(type) ?? true);
  const named = ["flow_instrument", "gas_instrument", "instrument"].filter((column) => reading[column]);
  if (!named.length) return null;
  return (
    <Card title={t("reading.instruments")}>
      <ul class="items">
        {named.map((column) => {
          const instrument = project.instruments.find(({ id }) => id === reading[column]);
          return (
            <li key={column} class="stack">
              <p class="row spread">
                <strong>{`${columnName(column)}: ${reading[column]}`}</strong>
                {instrument && (
                  <span class="muted small">
                    {t("instrument.error", { percent: instrument.max_error_pct })}
                  </span>
                )}
              </p>
              {instrument && fits(instrument, column) ? (
                <Cover instrument={instrument} day={reading.day} />
              ) : (
                <p>
                  <Badge tone="warning">
                    {t(instrument ? "instrument.misfit" : "flag.instrument_unknown")}
                  </Badge>
                </p>
              )}
            </li>
          );
        })}
      </ul>
    </Card>
  );
}

function Cover({ instrument, day }: { instrument: Instrument; day: string }) {
  const { id } = useProject();
  const covering = instrument.calibrations.find(({ from, to }) => from <= day && day <= to);
  if (!covering)
    return (
      <p>
        <Badge tone="warning">{t("instrument.uncovered")}</Badge>
      </p>
    );
  return (
    <p class="row">
      <Badge tone="good">{t("instrument.covered")}</Badge>
      {[covering.certificate, formatPeriod(covering)].filter(Boolean).join(" · ")}
      {covering.file && (
        <a href={links.file(id, covering.file)} target="_blank" rel="noopener">
          {t("instrument.openCertificate")}
        </a>
      )}
    </p>
  );
}
