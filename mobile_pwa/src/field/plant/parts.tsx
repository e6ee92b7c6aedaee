/** What the weighbridge, its tickets and the day's tasks share. */
import { ChevronRight, CircleCheck, type LucideIcon, PackageMinus, PackagePlus, Truck } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Button } from "../../design";
import { formatDate, formatDateTime, formatTime } from "../../i18n";
import { ownUnit, unitsEntered } from "../../plausible/units";
import type { Pack } from "../pack";
import { siteNow } from "../rounds/progress";
import type { Draft } from "../store/database";
import { findEntry } from "../store/entries";
import { t, withUnit } from "../text";
import type { Direction } from "./forms";
import { has, isWeighed, openedAt, openTickets, weightText } from "./tickets";
import { netOf, totalOf } from "./weighings";
import "./plant.css";

export const DIRECTIONS = { delivery: PackagePlus, compost: PackageMinus } as const;

export const today = () => siteNow.value.slice(0, 10);

interface RowProps {
  icon: LucideIcon;
  title: ComponentChildren;
  /** Without one, there is nothing to open. */
  path?: string;
  children?: ComponentChildren;
}

export function Row({ icon: Icon, title, path, children }: RowProps) {
  const Tag = path ? "a" : "div";
  return (
    <li>
      <Tag class="plant-row" href={path && `#${path}`}>
        <Icon />
        <span class="list-text">
          <strong>{title}</strong>
          {children}
        </span>
        {path && <ChevronRight />}
      </Tag>
    </li>
  );
}

export function LeftOpen({ draft }: { draft: Draft }) {
  const day = openedAt(draft).slice(0, 10);
  return day < today() ? (
    <span class="odd small">{t("ticket.leftOpen", { day: formatDate(day) })}</span>
  ) : null;
}

function stageOf(draft: Draft): string {
  const first = ["gross_t", "tare_t"].find((name) => has(draft, name));
  if (isWeighed(draft) || !first) return t(isWeighed(draft) ? "ticket.unsaved" : "ticket.unweighed");
  const weight = `${draft.values[first]}\u00a0${(draft.units?.[first] ?? ownUnit(first)).symbol}`;
  return t(first === "gross_t" ? "ticket.awaitsTare" : "ticket.awaitsGross", { weight });
}

export function OpenTickets() {
  const tickets = openTickets.value;
  if (tickets.length === 0) return null;
  return (
    <section class="stack tight">
      <h3>{t("weighbridge.open", { count: tickets.length })}</h3>
      <ul class="list">
        {tickets.map((draft) => {
          const since = openedAt(draft);
          const when = since.startsWith(today()) ? formatTime(since) : formatDateTime(since);
          return (
            <Row
              key={draft.id}
              icon={Truck}
              title={<bdi>{draft.values.plate?.trim() || t("ticket.noPlate")}</bdi>}
              path={`/draft/${draft.id}`}
            >
              <span class="muted small">{t(`weighbridge.${draft.form as Direction}At`, { when })}</span>
              <span class="small">{stageOf(draft)}</span>
              <LeftOpen draft={draft} />
            </Row>
          );
        })}
      </ul>
    </section>
  );
}

/** Each direction's button for a new ticket, over its total for the day. */
export function Directions() {
  return (
    <div class="directions">
      {(Object.keys(DIRECTIONS) as Direction[]).map((kind) => {
        const { loads, tonnes } = totalOf(kind, today());
        return (
          <div key={kind} class="card">
            <Button
              variant={kind === "delivery" ? "primary" : undefined}
              icon={DIRECTIONS[kind]}
              href={`#/new/${kind}`}
            >
              {t(`weighbridge.${kind}`)}
            </Button>
            <strong>
              <bdi>{withUnit(tonnes, "tonnes")}</bdi>
            </strong>
            <span class="muted small">{t("weighbridge.loads", { count: loads })}</span>
          </div>
        );
      })}
    </div>
  );
}

export function SavedTicket({ id, pack }: { id: string | undefined; pack: Pack }) {
  const reading = findEntry(id)?.reading;
  if (!reading) return null;
  const { gross_t, tonnes } = unitsEntered(reading.entered ?? {}, pack);
  const net = weightText(netOf(reading), { units: { gross_t: gross_t ?? tonnes } });
  return (
    <p class="saved" role="status">
      <CircleCheck size={20} />
      {reading.plate
        ? t("ticket.saved", { plate: String(reading.plate), net })
        : t("ticket.savedNet", { net })}
    </p>
  );
}
