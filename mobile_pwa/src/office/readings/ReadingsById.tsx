import { Dialog } from "../../design";
import { capture } from "../api/capture";
import { Loaded, useLoad } from "../parts/loading";
import { Pager, useSlices } from "../parts/paging";
import { useProject } from "../projects/current";
import { ReadingTable, type ReadingTableProps } from "./ReadingTable";

/** The readings behind a figure or a finding. Those since corrected show too: an issued report used them. */
export function ReadingsById({
  ids,
  pageSize,
  ...table
}: { ids: string[]; pageSize?: number } & Omit<ReadingTableProps, "readings">) {
  const { id } = useProject();
  const pages = useSlices(ids, pageSize);
  const readings = useLoad(
    () => capture.readings(id, { ids: pages.items, status: "all" }),
    [id, pages.items],
  );
  return (
    <>
      <Loaded of={readings}>
        {({ items, confirmed }) => <ReadingTable {...table} readings={items} confirmed={confirmed} />}
      </Loaded>
      <Pager of={pages} />
    </>
  );
}

export function ReadingsDialog({ ids, ...dialog }: { title: string; ids: string[]; onClose: () => void }) {
  return (
    <Dialog class="wide" {...dialog}>
      <ReadingsById ids={ids} />
    </Dialog>
  );
}
