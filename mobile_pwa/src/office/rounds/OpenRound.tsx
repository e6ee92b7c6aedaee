import { useState } from "preact/hooks";
import { SelectField } from "../../design";
import { roundName } from "../../i18n";
import { capture } from "../api/capture";
import type { Period, Project, Round } from "../api/types";
import { FormDialog } from "../parts/actions";
import { addDays, clampDay, spanOf } from "../parts/days";
import { lifeOf, useProject } from "../projects/current";
import { PeriodFields } from "../projects/period";
import { newId } from "../readings/store";
import { go } from "../shell/router";
import { t } from "../text";
import { Assignees } from "./Assignees";

type Kind = Round["kind"];

/** Work that is done once, before the project starts. Every other kind of round comes round again. */
export const BEFORE_START: Kind[] = ["campaign", "cores"];

/** Only a starting point: which days a kind of round may have is the server's to say. */
function suggestedPeriod(kind: Kind, project: Project, today: string): Period {
  const life = lifeOf(project);
  const eve = addDays(project.start, -1);
  const day = BEFORE_START.includes(kind) ? (today < eve ? today : eve) : clampDay(today, life);
  if (kind === "cores") {
    const yearBefore = { from: addDays(project.start, -365), to: eve };
    return { from: clampDay(spanOf(day, 1).from, yearBefore), to: eve };
  }
  if (kind === "campaign") return spanOf(day, 1);
  const { from, to } = kind === "methane" ? projectYearOf(day, project.start) : spanOf(day, 3);
  return { from: clampDay(from, life), to: clampDay(to, life) };
}

function projectYearOf(day: string, start: string): Period {
  const anniversary = (year: number) => `${year}${start.slice(4).replace("-02-29", "-02-28")}`;
  const thisYear = Number(day.slice(0, 4));
  const year = anniversary(thisYear) <= day ? thisYear : thisYear - 1;
  return { from: anniversary(year), to: addDays(anniversary(year + 1), -1) };
}

export function OpenRound({ kind: wanted, onClose }: { kind?: Kind; onClose: () => void }) {
  const { id, project, methodology, today, link } = useProject();
  const kinds = methodology?.round_kinds ?? [];
  const [roundId] = useState(newId);
  const [kind, setKind] = useState<Kind>(wanted ?? kinds[0] ?? "vent");
  const [typed, setTyped] = useState<Period>();
  const [names, setNames] = useState<string[]>([]);
  const period = typed ?? suggestedPeriod(kind, project, today);
  async function open() {
    const round = await capture.openRound(id, { id: roundId, kind, period, assigned_to: names });
    go(link(["rounds", round.id]));
  }
  return (
    <FormDialog title={t("rounds.open")} submit={t("rounds.draw")} onSubmit={open} onClose={onClose}>
      <SelectField
        label={t("round")}
        value={kind}
        options={kinds.map((value) => ({ value, label: roundName(value) }))}
        onChange={(chosen) => setKind(chosen as Kind)}
      />
      <PeriodFields value={period} onChange={setTyped} />
      <Assignees value={names} onChange={setNames} />
      <p class="muted">{t("rounds.drawMeans")}</p>
    </FormDialog>
  );
}
