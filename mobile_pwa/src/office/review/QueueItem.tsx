import { SlidersHorizontal } from "lucide-preact";
import { Badge, Button } from "../../design";
import { columnName, kindName } from "../../i18n";
import type { StoredReading } from "../api/types";
import { Opens } from "../parts/actions";
import { placeName } from "../parts/format";
import { withCode } from "../parts/layout";
import { useProject } from "../projects/current";
import { Correct } from "../readings/amend";
import { flagName } from "../readings/describe";
import { ReadingsById } from "../readings/ReadingsById";
import { Severity, stakeText } from "../results/Findings";
import { stepHolding } from "../setup/steps";
import { t } from "../text";
import type { Item } from "./queue";
import { Settle } from "./Settle";
import type { Part } from "./selection";

const READINGS_SHOWN = 3;

export const partOf = ({ kind, finding }: Item, ids: string[]): Part => ({
  kind,
  ids,
  doubt: finding?.doubt,
});

function itemName({ kind, finding, flags }: Item): string {
  const field = finding?.doubt?.field;
  if (!kind) return t("review.figure");
  return [kindName(kind), field && columnName(field), ...flags.map(flagName)].filter(Boolean).join(" · ");
}

interface QueueItemProps {
  item: Item;
  /** Which of its readings are selected. A figure that is selected has an empty list. */
  ticked?: string[];
  onTick: (ids?: string[]) => void;
  onChanged: () => void;
}

export function QueueItem({ item, ticked, onTick, onChanged }: QueueItemProps) {
  const { canManage, link } = useProject();
  const { finding, ids, flags } = item;
  const title = itemName(item);
  const isWhole = ticked?.length === ids.length;
  const chosen = new Set(ticked);
  function tick({ id }: StoredReading, isOn: boolean) {
    const next = ids.filter((each) => (each === id ? isOn : chosen.has(each)));
    onTick(next.length ? next : undefined);
  }
  const correct = (reading: StoredReading) => (
    <Opens
      variant="quiet"
      dialog={(close) => (
        <Correct reading={reading} onSaved={onChanged} onStale={onChanged} onClose={close} />
      )}
    >
      {t("amend.correct")}
    </Opens>
  );
  return (
    <section class="card stack" aria-label={title}>
      <header class="row">
        {canManage && (
          <input
            type="checkbox"
            class="tick"
            aria-label={t("selection.select", { what: title })}
            checked={isWhole}
            indeterminate={!!ticked && !isWhole}
            onChange={() => onTick(isWhole ? undefined : ids)}
          />
        )}
        <h2>{title}</h2>
        {finding ? <Severity of={finding} /> : <Badge>{t("review.flagged")}</Badge>}
        <span class="muted small">
          {[placeName(finding?.place), ids.length && t("selection.readings", { count: ids.length })]
            .filter(Boolean)
            .join(" · ")}
        </span>
        {finding && <strong class="stake">{stakeText(finding)}</strong>}
      </header>
      <p>{finding ? withCode(finding.message) : flags.map((flag) => t(`flag.${flag}.means`)).join(" ")}</p>
      {finding?.severity === "blocking" && <p class="muted small">{t("review.blocks")}</p>}
      {ids.length > 0 && (
        <ReadingsById
          ids={ids}
          pageSize={READINGS_SHOWN}
          leading={finding?.doubt?.field}
          ticks={canManage ? { has: (id) => chosen.has(id), set: tick } : undefined}
          action={canManage ? correct : undefined}
        />
      )}
      <div class="row">
        {!item.kind && (
          <Button
            variant={canManage ? "primary" : undefined}
            icon={SlidersHorizontal}
            href={link(["setup", stepHolding(finding?.doubt?.field ?? "")])}
          >
            {t(canManage ? "review.correctFigure" : "review.seeFigure")}
          </Button>
        )}
        {canManage && <Settle parts={[partOf(item, ticked ?? ids)]} onChanged={onChanged} />}
        {ticked && !isWhole && (
          <span class="muted small">{t("review.onlyTicked", { count: ticked.length })}</span>
        )}
      </div>
    </section>
  );
}
