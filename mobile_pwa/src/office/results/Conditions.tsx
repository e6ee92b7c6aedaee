import { CircleCheck, CircleDashed, CircleX } from "lucide-preact";
import type { Reporting } from "../../api";
import { t } from "../text";

const ICONS = { met: CircleCheck, failed: CircleX, open: CircleDashed };

export function Conditions({ conditions }: { conditions: Reporting["Condition"][] }) {
  return (
    <ul class="items conditions">
      {conditions.map(({ code, title, met, evidence }) => {
        const state = met === null ? "open" : met ? "met" : "failed";
        const Icon = ICONS[state];
        return (
          <li key={`${code} ${title}`} class={state}>
            <Icon size={18} role="img" aria-hidden={false} aria-label={t(`condition.${state}`)} />
            <div>
              <strong>{title}</strong>
              <p class="muted small">{evidence}</p>
            </div>
          </li>
        );
      })}
    </ul>
  );
}
