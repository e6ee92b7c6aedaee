/** One well's history: every vent reading that counts, over time, and the visits that gave none. */
import { ClipboardList } from "lucide-preact";
import { Button, Empty, SelectField } from "../../design";
import { columnName, columnUnit, formatNumber } from "../../i18n";
import { capture } from "../api/capture";
import type { StoredReading } from "../api/types";
import { Chart } from "../parts/Chart";
import { Card, Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { NotFound } from "../parts/NotFound";
import { useProject } from "../projects/current";
import { ReadingTable } from "../readings/ReadingTable";
import { go } from "../shell/router";
import { t } from "../text";

const CHARTED = ["ch4_pct", "velocity_m_s", "n2o_ppm", "gas_temp_c", "pressure_hpa"];
/** A page of the API, which at 24 readings a year is 40 years. */
const MOST_CHARTED = 1_000;
const MOST_UNMEASURED = 10;

export function WellPage({ item }: { item?: string }) {
  const { id, project, link } = useProject();
  const well = project.wells.find((one) => one.well === item);
  const load = useLoad(
    async () =>
      well && capture.readings(id, { kind: "vent", well: item, order: "newest", limit: MOST_CHARTED }),
    [id, item],
  );
  if (!well) return <NotFound />;
  const actions = (
    <div class="row toolbar">
      <SelectField
        label={t("reading.well")}
        value={well.well}
        options={project.wells.map(({ well }) => ({ value: well, label: well }))}
        onChange={(chosen) => go(link(["wells", chosen]))}
      />
      <Button icon={ClipboardList} href={link(["readings"], { place: well.well })}>
        {t("nav.readings")}
      </Button>
    </div>
  );
  return (
    <Page
      title={t("place.well", { well: well.well })}
      lead={t("well.lead", { zone: well.zone, diameter: formatNumber(well.diameter_m) })}
      back={{ href: link([]), label: t("nav.dashboard") }}
      actions={actions}
    >
      <Unmeasured well={well.well} />
      <Loaded of={load}>
        {(page) =>
          page?.items.length ? (
            <Charts readings={page.items} />
          ) : (
            <div class="card">
              <Empty icon={ClipboardList} title={t("readings.none")} />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}

function Unmeasured({ well }: { well: string }) {
  const { id } = useProject();
  const { data } = useLoad(
    () => capture.readings(id, { kind: "unmeasured", well, order: "newest", limit: MOST_UNMEASURED }),
    [id, well],
  );
  if (!data?.items.length) return null;
  return (
    <Card
      title={t("unmeasured.ofWell")}
      lead={data.next && t("unmeasured.latest", { count: MOST_UNMEASURED })}
    >
      <ReadingTable readings={data.items} />
    </Card>
  );
}

function Charts({ readings }: { readings: StoredReading[] }) {
  const timeOf = ({ local_time }: StoredReading) => Date.parse(`${local_time}Z`);
  const inOrder = [...readings].sort((a, b) => timeOf(a) - timeOf(b));
  return (
    <div class="columns">
      {CHARTED.filter((column) => readings.some((reading) => reading[column] != null)).map((column) => {
        const label = `${columnName(column)} (${columnUnit(column)})`;
        const values = inOrder.map((reading) => (reading[column] as number | undefined) ?? null);
        return (
          <Card key={column} title={label}>
            <Chart
              label={label}
              axis={{ label: t("reading.taken"), type: "time", values: inOrder.map(timeOf) }}
              lines={[{ label, values, style: "points" }]}
            />
          </Card>
        );
      })}
    </div>
  );
}
