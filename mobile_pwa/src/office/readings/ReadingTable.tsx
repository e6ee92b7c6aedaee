import { links } from "../api/capture";
import type { StoredReading } from "../api/types";
import { asList } from "../forms/json";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { t } from "../text";
import { Marks, summaryOf, timeOf, titleOf } from "./describe";

export function ReadingTable({ readings, empty }: { readings: StoredReading[]; empty?: string }) {
  const { id, link } = useProject();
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
        { head: t("reading"), cell: (row) => <a href={link(["readings", row.id])}>{titleOf(row)}</a> },
        { head: t("reading.taken"), cell: timeOf },
        { head: t("reading.values"), cell: summaryOf },
        { head: t("reading.author"), cell: (row) => row.author },
        readings.some((row) => row.flags.length || row.corrects || row.status !== "counted") && {
          head: t("reading.flags"),
          cell: (row) => <Marks reading={row} />,
        },
        readings.some((row) => asList(row.photos).length) && { head: t("reading.photos"), cell: thumbnail },
      ]}
    />
  );
}
