/** What is odd about a ticket, besides what is odd about any reading. */
import { formatDate, formatDateTime, siteDay } from "../../i18n";
import type { Check } from "../forms/situation";
import { DAY_MS } from "../rounds/counting";
import { t } from "../text";
import { otherTicketOf, weightText } from "./tickets";
import { storedTareOf, truckOf } from "./trucks";
import { netOf, weighings } from "./weighings";

const TARE_KEEPS_DAYS = 30;
/** Fuel, mud and the crew move a truck's tare by less than this share. */
const TARE_VARIES = 0.05;

const secondTicket: Check = ({ draft }) => {
  const other = otherTicketOf(draft);
  if (!other) return [];
  const text = t("ticket.openAlready", { plate: String(other.values.plate) });
  return [{ key: `tickets ${[draft.id, other.id].sort()}`, column: "plate", text }];
};

/** As when a ticket was open in two tabs, or two phones stood at one scale. */
const savedAlready: Check = ({ mark: { reading, day, time }, draft }) => {
  const truck = truckOf(reading.plate);
  const twin = weighings.value.find(
    ({ reading: other, ...when }) =>
      other.id !== reading.corrects &&
      other.kind === reading.kind &&
      when.day === day &&
      (other.gross_t ?? other.tonnes) === (reading.gross_t ?? reading.tonnes) &&
      (truck ? truck === truckOf(other.plate) : when.time === time),
  );
  if (!twin) return [];
  const slots = { when: formatDateTime(String(twin.time)), net: weightText(netOf(twin.reading), draft) };
  return [{ key: `saved ${reading.id}`, text: t("ticket.savedAlready", slots) }];
};

const staleTare: Check = ({ mark: { reading, day }, draft: { values } }) => {
  const ageDays = Math.abs(Date.parse(day) - Date.parse(values.tare_day ?? "")) / DAY_MS;
  if (!(ageDays > TARE_KEEPS_DAYS)) return [];
  const text = t("ticket.staleTare", { day: formatDate(String(values.tare_day)), days: TARE_KEEPS_DAYS });
  return [{ key: `stale ${truckOf(reading.plate)}`, column: "tare_stored", text }];
};

const changedTare: Check = ({ mark: { reading }, draft }) => {
  const { plate, tare_t, tare_stored, corrects } = reading;
  if (tare_stored || typeof tare_t !== "number") return [];
  const stored = storedTareOf(plate, corrects);
  if (!stored || Math.abs(tare_t - stored.tare_t) <= TARE_VARIES * stored.tare_t) return [];
  const text = t("ticket.changedTare", {
    before: weightText(stored.tare_t, draft),
    day: formatDate(stored.day),
  });
  return [{ key: `tare ${truckOf(plate)} ${tare_t}`, column: "tare_t", text }];
};

const emptyLoad: Check = ({ mark: { reading } }) =>
  netOf(reading) === 0 ? [{ key: `empty ${reading.id}`, text: t("ticket.noLoad") }] : [];

const earlierDay: Check = ({ mark: { reading, day }, draft, pack }) => {
  if (draft.replaces || draft.values.taken_at || day >= siteDay(Date.now(), pack.site.timezone)) return [];
  return [{ key: `overnight ${reading.id}`, text: t("ticket.earlierDay", { day: formatDate(day) }) }];
};

export const TICKET_CHECKS = [secondTicket, savedAlready, staleTare, changedTare, emptyLoad, earlierDay];
