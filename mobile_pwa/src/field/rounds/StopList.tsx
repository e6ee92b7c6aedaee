import { ChevronRight, CircleCheck } from "lucide-preact";
import type { Round } from "../pack";
import { t } from "../text";
import { Course, dueText, missingText, Needs, stopTitle } from "./parts";
import { stopPath } from "./paths";
import { openNeed, type StopProgress } from "./progress";

export function whereText({ stop, isReserve }: StopProgress): string {
  return [isReserve && t("round.reserve"), stop.zone && t("zone", { zone: stop.zone })]
    .filter(Boolean)
    .join(" · ");
}

function Row({ one }: { one: StopProgress }) {
  const { stop, needs, state, unmeasured, standIn } = one;
  return (
    <span class="list-text">
      <span class="stop-head">
        <span>
          <strong>
            <bdi>{stopTitle(stop)}</bdi>
          </strong>{" "}
          <span class="muted small">{whereText(one)}</span>
        </span>
        {state !== "done" && <Course to={stop} isQuiet />}
      </span>
      {stop.due_at && <span class="small">{dueText(stop, one.period)}</span>}
      {unmeasured && <span class="small">{missingText(one)}</span>}
      {standIn && <span class="small">{t("round.standIn", { name: standIn.stop.name })}</span>}
      {!stop.due_at && state !== "unmeasured" && <Needs needs={needs} />}
    </span>
  );
}

/** A scheduled sample opens only while it is due: one that is taken at another time can't keep it. */
const opens = (one: StopProgress) => !one.stop.due_at || !!openNeed(one);

export function StopList({ round, stops }: { round: Round; stops: StopProgress[] }) {
  return (
    <ul class="list">
      {stops.map((one) => {
        const done = one.state === "done" && <CircleCheck class="done" />;
        return (
          <li key={one.index}>
            {opens(one) ? (
              <a href={`#${stopPath(round, one.index)}`}>
                <Row one={one} />
                {done || <ChevronRight />}
              </a>
            ) : (
              <div class="stop-shut">
                <Row one={one} />
                {done}
              </div>
            )}
          </li>
        );
      })}
    </ul>
  );
}
