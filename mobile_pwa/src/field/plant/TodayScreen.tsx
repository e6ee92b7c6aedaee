import { ClipboardList, FlaskConical, Gauge, type LucideIcon, Scale, Wind, Zap } from "lucide-preact";
import { Notice } from "../../design";
import { formatDate, formatPeriod, roundName } from "../../i18n";
import { Unfinished } from "../forms/Unfinished";
import type { Pack } from "../pack";
import { ClosedRounds } from "../rounds/ClosedRounds";
import { rounds } from "../rounds/progress";
import { Verdict } from "../rounds/Verdict";
import { EvictionWarning } from "../shell/Cautions";
import { Screen } from "../shell/Screen";
import { projectDrafts } from "../store/state";
import { t } from "../text";
import { Directions, OpenTickets, Row, today } from "./parts";
import { tasksOn } from "./tasks";
import { isTicket } from "./tickets";

const ICONS: Record<string, LucideIcon> = { check: Gauge, oxygen: Wind, composition: Scale, meter: Zap };

function Tasks({ pack }: { pack: Pack }) {
  const tasks = tasksOn(today(), pack);
  if (tasks.length === 0) return <Notice tone="good">{t("today.nothing")}</Notice>;
  return (
    <section class="stack tight">
      <h3>{t("today.due", { count: tasks.length })}</h3>
      <ul class="list">
        {tasks.map(({ kind, title, detail, since, warning, path }) => (
          <Row key={path} icon={ICONS[kind] ?? FlaskConical} title={title} path={path}>
            <span class="muted small">{detail}</span>
            {since && <span class="muted small">{since}</span>}
            {warning && <span class="odd small">{warning}</span>}
          </Row>
        ))}
      </ul>
    </section>
  );
}

function OpenRounds() {
  return rounds.value.map((progress) => {
    const { id, kind, period } = progress.round;
    return (
      <section key={id} class="stack tight">
        <ul class="list">
          <Row icon={ClipboardList} title={roundName(kind)} path={`/round/${id}`}>
            <span class="muted small">{formatPeriod(period)}</span>
          </Row>
        </ul>
        <Verdict progress={progress} />
      </section>
    );
  });
}

export default function TodayScreen({ pack }: { pack: Pack; path: string[] }) {
  return (
    <Screen tab="today">
      <ClosedRounds />
      <div>
        <h2 class="headline">{t("today.title")}</h2>
        <p class="muted small">{formatDate(today())}</p>
      </div>
      <Directions />
      <OpenTickets />
      <Unfinished drafts={projectDrafts.value.filter((draft) => !isTicket(draft))} />
      <Tasks pack={pack} />
      <OpenRounds />
      <EvictionWarning />
    </Screen>
  );
}
