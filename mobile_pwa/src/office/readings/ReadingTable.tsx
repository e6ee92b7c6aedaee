import type { ComponentChildren } from "preact";
import type { Capture } from "../../api";
import { links } from "../api/capture";
import type { StoredReading } from "../api/types";
import { asList } from "../forms/json";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { LimitBadge } from "../setup/limits";
import { t } from "../text";
import { isWaitingWell, Marks, summaryOf, timeOf, titleOf } from "./describe";

export interface ReadingTableProps {
  readings: StoredReading[];
  confirmed?: Capture["ReadingPage"]["confirmed"];
  empty?: string;
  /** The column that matters most here. */
  leading?: string | null;
  /** Gives each reading that counts a box to select it by. */
  ticks?: { has: (id: string) => boolean; set: (reading: StoredReading, isOn: boolean) => void };
  action?: (reading: StoredReading) => ComponentChildren;
}

export function ReadingTable({ readings, confirmed = {}, empty, leading, ticks, action }: ReadingTableProps) {
  const { id, link } = useProject();
  function title(reading: StoredReading) {
    return (
      <>
        {ticks && (
          <input
            type="checkbox"
            class="tick"
            aria-label={t("selection.select", { what: `${titleOf(reading)}, ${timeOf(reading)}` })}
            disabled={reading.status !== "counted"}
            checked={ticks.has(reading.id)}
            onChange={({ currentTarget }) => ticks.set(reading, currentTarget.checked)}
          />
        )}
        <a href={link(["readings", reading.id])}>{titleOf(reading)}</a>
      </>
    );
  }
  function thumbnail(reading: StoredReading) {
    const photos = asList(reading.photos);
    return (
      photos.length > 0 && (
        <img
          class="thumbnail"
          src={links.photo(id, String(photos[0]))}
          alt={t("reading.photoCount", { count: photos.length })}
          loading="lazy"
        />
      )
    );
  }
  return (
    <Table
      label={t("nav.readings")}
      rows={readings}
      empty={empty}
      columns={[
        { head: t("reading"), cell: title },
        { head: t("reading.taken"), cell: timeOf },
        {
          head: t("reading.values"),
          cell: (row) => (
            <>
              {summaryOf(row, leading)} <LimitBadge reading={row} />
            </>
          ),
        },
        { head: t("reading.author"), cell: (row) => row.author },
        readings.some(
          (row) =>
            row.flags.length ||
            row.corrects ||
            confirmed[row.id] ||
            row.status !== "counted" ||
            isWaitingWell(row),
        ) && {
          head: t("reading.flags"),
          cell: (row) => <Marks reading={row} isConfirmed={row.id in confirmed} />,
        },
        readings.some((row) => asList(row.photos).length) && { head: t("reading.photos"), cell: thumbnail },
        !!action && { cell: action },
      ]}
    />
  );
}
