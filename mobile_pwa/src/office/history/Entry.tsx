import type { Capture } from "../../api";
import { Dialog } from "../../design";
import { roundName } from "../../i18n";
import { capture, links } from "../api/capture";
import { asObject, differences, type JsonObject } from "../forms/json";
import { Json } from "../parts/Json";
import { Facts } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { titleOf } from "../readings/describe";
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

export function EntrySummary({ entry }: { entry: Entry }) {
  const { id, link } = useProject();
  const body = bodyOf(entry);
  const told = {
    reading: () => (
      <a href={link(["readings", String(body.id)])}>
        {body.corrects ? t("entry.correction", { reading: titleOf(body) }) : titleOf(body)}
      </a>
    ),
    exclusion: () => <a href={link(["readings", String(body.reading_id)])}>{t("entry.excluded")}</a>,
    project: () => t(entry.position === 1 ? "entry.created" : "entry.changed"),
    round: () => (
      <a href={link(["rounds", String(body.id)])}>
        {t("entry.opened", { round: roundName(String(body.kind)) })}
      </a>
    ),
    file: () => (
      <a href={links.file(id, String(body.sha256))} download="">
        {t("entry.kept", { name: String(body.name) })}
      </a>
    ),
  };
  return (
    <>
      {told[entry.type]?.() ?? entry.type}
      {!!body.reason && <p class="muted small lines">{String(body.reason)}</p>}
    </>
  );
}

export function EntryDialog({ entry, onClose }: { entry: Entry; onClose: () => void }) {
  const { siteTime } = useProject();
  return (
    <Dialog class="wide" title={t("entry.title", { position: entry.position })} onClose={onClose}>
      <div>
        <EntrySummary entry={entry} />
      </div>
      {entry.type === "project" && entry.position > 1 && <SetupChange entry={entry} />}
      <Facts
        facts={[
          [t("who"), entry.author],
          [t("reading.received"), siteTime(entry.received_at)],
        ]}
      />
      <Facts wide facts={[[t("ledger.hash"), <code key="hash">{entry.hash}</code>]]} />
      <Json label={t("entry.body")} value={bodyOf(entry)} />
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
