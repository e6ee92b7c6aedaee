import { ChevronRight, CircleCheck } from "lucide-preact";
import type { Round } from "../pack";
import { t } from "../text";
import { Course, Needs, stopTitle } from "./parts";
import { stopPath } from "./paths";
import type { StopProgress } from "./progress";

export function StopList({ round, stops }: { round: Round; stops: StopProgress[] }) {
  return (
    <ul class="list">
      {stops.map(({ stop, index, needs, state }) => (
        <li key={index}>
          <a href={`#${stopPath(round, index)}`}>
            <span class="list-text">
              <span class="row spread">
                <span>
                  <strong>{stopTitle(stop)}</strong>{" "}
                  {stop.zone && <span class="muted small">{t("zone", { zone: stop.zone })}</span>}
                </span>
                {state !== "done" && <Course to={stop} />}
              </span>
              <Needs needs={needs} />
            </span>
            {state === "done" ? <CircleCheck class="done" /> : <ChevronRight />}
          </a>
        </li>
      ))}
    </ul>
  );
}
