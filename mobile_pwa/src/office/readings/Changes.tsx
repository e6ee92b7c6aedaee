import { columnName } from "../../i18n";
import { differences, type JsonObject } from "../forms/json";
import { ChangeList } from "../parts/ChangeList";
import { useProject } from "../projects/current";
import { measuredColumns, valueText } from "./describe";

/** How two versions of a reading differ. */
export function Changes({ before, after }: { before: JsonObject; after: JsonObject }) {
  const { project } = useProject();
  const columnOf = (path: string) => path.replace(/\[.*/, "");
  return (
    <ChangeList
      changes={differences(measuredColumns(before), measuredColumns(after))}
      name={(path) =>
        columnName(columnOf(path)) +
        path.replace(/^[^[]*/, "").replace(/\[(\d+)\]/, (_, index) => ` ${Number(index) + 1}`)
      }
      text={(path, value) => valueText(columnOf(path), value, project.timezone)}
    />
  );
}
