import { useEffect } from "preact/hooks";
import { formatNumber } from "../../i18n";
import { route } from "../shell/router";
import { queueSizes, recount } from "./queue";

/** In the menu, which is drawn outside the project's context. */
export function QueueSize() {
  const { steps } = route.value;
  const id = steps[1] ?? "";
  useEffect(() => recount(id), [steps.join("/")]);
  const size = queueSizes.value[id];
  return size ? <span class="menu-count">{formatNumber(size)}</span> : null;
}
