import { formatDate, formatDateTime, formatTime } from "../../i18n";
import type { Pack } from "../pack";
import { Screen } from "../shell/Screen";
import { findEntry } from "../store/entries";
import { t, withUnit } from "../text";
import type { Direction } from "./forms";
import { DIRECTIONS, Directions, OpenTickets, Row, SavedTicket, today } from "./parts";
import { awaitingVoid, loadsOn, netOf } from "./weighings";

const MOST_LISTED = 10;
/** Of each kind, as the server fills the pack. */
const MOST_OF_A_DAY = 1_000;

function LatestLoads() {
  const loads = loadsOn(today()).slice(0, MOST_LISTED);
  if (loads.length === 0) return null;
  return (
    <section class="stack tight">
      <h3>{t("weighbridge.latest")}</h3>
      <ul class="list">
        {loads.map(({ reading, time = "" }) => (
          <Row
            key={reading.id}
            icon={DIRECTIONS[reading.kind as Direction]}
            title={
              <span class="row spread">
                <bdi>{String(reading.plate ?? t("ticket.noPlate"))}</bdi>
                <bdi>{withUnit(netOf(reading), "tonnes")}</bdi>
              </span>
            }
            path={findEntry(reading.id) && `/readings/${reading.id}`}
          >
            <span class="row spread muted small">
              {t(`weighbridge.${reading.kind as Direction}At`, { when: formatTime(time) })}
              <bdi>{String(reading.ticket ?? "")}</bdi>
            </span>
          </Row>
        ))}
      </ul>
    </section>
  );
}

/** Its `path` names the ticket that was just closed, if one was. */
export default function WeighbridgeScreen({ pack, path: [savedId] }: { pack: Pack; path: string[] }) {
  const day = today();
  const doubted = loadsOn(day).filter(({ reading }) => awaitingVoid.value.includes(reading.id)).length;
  const isCutShort = Object.keys(DIRECTIONS).some(
    (kind) =>
      pack.last_readings.filter((one) => one.kind === kind && one.day === day).length >= MOST_OF_A_DAY,
  );
  return (
    <Screen tab="weighbridge">
      <div>
        <h2 class="headline">{t("weighbridge.title")}</h2>
        <p class="muted small">{formatDate(day)}</p>
      </div>
      <SavedTicket id={savedId} pack={pack} />
      <Directions />
      {doubted > 0 && <p class="small">{t("weighbridge.awaitingVoid", { count: doubted })}</p>}
      <OpenTickets />
      <LatestLoads />
      <p class="muted small">
        {t("weighbridge.covers", { when: formatDateTime(pack.server_time, pack.site.timezone) })}
      </p>
      {isCutShort && <p class="odd small">{t("weighbridge.cutShort", { most: MOST_OF_A_DAY })}</p>}
    </Screen>
  );
}
