import { CircleCheck, CircleDashed, CircleX } from "lucide-preact";
import type { Reporting } from "../../api";
import { withCode } from "../parts/layout";
import { t } from "../text";

const ICONS = { met: CircleCheck, failed: CircleX, open: CircleDashed };

/** What stands in the way comes first. A condition that is met shows its evidence on a click. */
export function Conditions({ conditions }: { conditions: Reporting["Condition"][] }) {
  const inOrder = [false, null, true].flatMap((state) => conditions.filter(({ met }) => met === state));
  return (
    <ul class="items conditions">
      {inOrder.map(({ code, title, met, evidence }) => {
        const state = met === null ? "open" : met ? "met" : "failed";
        const Icon = ICONS[state];
        return (
          <li key={`${code} ${title}`} class={state}>
            <Icon size={18} role="img" aria-hidden={false} aria-label={t(`condition.${state}`)} />
            <details open={!met}>
              <summary>{title}</summary>
              <p class="muted small">{withCode(evidence)}</p>
            </details>
          </li>
        );
      })}
    </ul>
  );
}
