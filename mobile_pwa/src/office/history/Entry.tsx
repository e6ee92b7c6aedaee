import type { Capture, Reporting } from "../../api";
import { Dialog } from "../../design";
import { roundName } from "../../i18n";
import { capture, links } from "../api/capture";
import { asList, asObject, differences, type JsonObject } from "../forms/json";
import { Json } from "../parts/Json";
import { Facts } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { titleOf } from "../readings/describe";
import { ReadingsById } from "../readings/ReadingsById";
import { DecisionSummary } from "../reports/decisions";
import { ProjectChanges } from "../setup/ProjectChanges";
import { t } from "../text";

type Entry = Capture["LedgerEntry"];

/** An entry that was tampered with may hold anything, and this is the page that has to show it. */
export function bodyOf(entry?: Entry): JsonObject {
  try {
    return asObject(JSON.parse(entry?.body ?? "{}"));
  } catch {
    return { unreadable: entry?.body };
  }
}

/** An entry of the type `project` may hold a manager's decision, and change nothing else. */
function ProjectEntry({ entry, body }: { entry: Entry; body: JsonObject }) {
  if (body.confirmed) {
    const { readings, findings } = asObject(body.confirmed);
    const [readingCount, figureCount] = [asList(readings).length, asList(findings).length];
    const what = [
      readingCount && t("selection.readings", { count: readingCount }),
      figureCount && t("selection.figures", { count: figureCount }),
    ];
    return t("entry.confirmed", { what: what.filter(Boolean).join(", ") });
  }
  if (body.renamed) {
    const { what, old_name, new_name } = asObject(body.renamed);
    return t.or(`entry.renamed.${what}`, t("entry.changed"), {
      old: String(old_name),
      name: String(new_name),
    });
  }
  if (body.report) return <DecisionSummary decision={body.report as Reporting["ReportDecision"]} />;
  if (body.archived != null) return t(body.archived ? "entry.archived" : "entry.unarchived");
  return t(entry.position === 1 ? "entry.created" : "entry.changed");
}

/** With an `act` of several entries, it speaks for them all. */
export function EntrySummary({ entry, act }: { entry: Entry; act?: Capture["Act"] }) {
  const { id, link } = useProject();
  const body = bodyOf(entry);
  const told = {
    reading: () => (
      <a href={link(["readings", String(body.id)])}>
        {body.corrects ? t("entry.correction", { reading: titleOf(body) }) : titleOf(body)}
      </a>
    ),
    exclusion: () => <a href={link(["readings", String(body.reading_id)])}>{t("entry.excluded")}</a>,
    project: () => <ProjectEntry entry={entry} body={body} />,
    round: () => (
      <a href={link(["rounds", String(body.id)])}>
        {t("entry.opened", { round: roundName(String(body.kind)) })}
      </a>
    ),
    file: () => (
      <a href={links.file(id, String(body.sha256))} download="">
        {t(body.withdraws ? "entry.withdrawn" : "entry.kept", { name: String(body.name) })}
      </a>
    ),
  };
  const amounts = [
    act?.corrected && t("entry.correctedMany", { count: act.corrected }),
    act?.excluded && t("entry.excludedMany", { count: act.excluded }),
  ].filter(Boolean);
  return (
    <>
      {(!act || ["project", "file"].includes(entry.type)) && (told[entry.type]?.() ?? entry.type)}
      {amounts.length > 0 && <p>{amounts.join(" · ")}</p>}
      {!!body.reason && <p class="muted small lines">{String(body.reason)}</p>}
    </>
  );
}

export function EntryDialog({ entry, onClose }: { entry: Entry; onClose: () => void }) {
  const { siteTime } = useProject();
  const body = bodyOf(entry);
  const confirmed = asList(asObject(body.confirmed).readings).map(String);
  const isDecision = !!(body.confirmed || body.report) || body.archived != null;
  return (
    <Dialog class="wide" title={t("entry.title", { position: entry.position })} onClose={onClose}>
      <div>
        <EntrySummary entry={entry} />
      </div>
      {entry.type === "project" && entry.position > 1 && !isDecision && <SetupChange entry={entry} />}
      {confirmed.length > 0 && <ReadingsById ids={confirmed} pageSize={10} />}
      <Facts
        facts={[
          [t("who"), entry.author],
          [t("reading.received"), siteTime(entry.received_at)],
        ]}
      />
      <Facts wide facts={[[t("ledger.hash"), <code key="hash">{entry.hash}</code>]]} />
      <Json label={t("entry.body")} value={body} />
    </Dialog>
  );
}

function SetupChange({ entry }: { entry: Entry }) {
  const { id } = useProject();
  const earlier = useLoad(
    () => capture.ledger(id, { type: "project", after: entry.position, limit: 1 }),
    [id, entry.position],
  );
  return (
    <Loaded of={earlier}>
      {({ items }) => (
        <ProjectChanges changes={differences(bodyOf(items[0]).project, bodyOf(entry).project)} />
      )}
    </Loaded>
  );
}
