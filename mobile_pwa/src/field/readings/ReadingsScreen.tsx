import { ChevronRight, FileDown, History } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button, Empty, Notice } from "../../design";
import { Screen } from "../shell/Screen";
import type { Entry } from "../store/database";
import { chosenProject, enrolment, entries, pack, projectEntries } from "../store/state";
import { exportQueue, isExported } from "../sync/export";
import { SyncNow } from "../sync/SyncState";
import { t } from "../text";
import { gistOf, StateBadge, titleOf, whenOf } from "./describe";

const PAGE = 50;

function Row({ entry }: { entry: Entry }) {
  const timeZone = pack.value?.site.timezone ?? "UTC";
  return (
    <li>
      <a href={`#/readings/${entry.id}`}>
        <span class="list-text">
          <strong>{titleOf(entry, timeZone)}</strong>
          <span>{gistOf(entry.reading)}</span>
          <span class="row spread">
            <span class="muted small">{whenOf(entry, timeZone)}</span>
            <StateBadge entry={entry} />
          </span>
          {entry.state === "refused" && <span class="field-error">{entry.errors?.[0]?.message}</span>}
        </span>
        <ChevronRight />
      </a>
    </li>
  );
}

function Export({ waiting }: { waiting: Entry[] }) {
  const [failure, setFailure] = useState<unknown>();
  const projectId = enrolment.value?.projectId ?? "";
  return (
    <>
      <Button icon={FileDown} onClick={() => exportQueue(projectId, waiting).catch(setFailure)}>
        {t("readings.export", { count: waiting.length })}
      </Button>
      {failure && <Notice tone="danger">{String(failure)}</Notice>}
    </>
  );
}

/** The bar counts every project's queue, so this says where the rest of it is. */
function Elsewhere() {
  const here = enrolment.value?.projectId;
  const others = new Set(entries.value.filter(isExported).map((entry) => entry.projectId));
  return [...others]
    .filter((projectId) => projectId !== here)
    .map((projectId) => (
      <Button
        key={projectId}
        onClick={() => {
          chosenProject.value = projectId;
        }}
      >
        {t("readings.elsewhere", { project: projectId })}
      </Button>
    ));
}

export function ReadingsScreen() {
  const [shown, setShown] = useState(PAGE);
  const newestFirst = [...projectEntries.value].reverse();
  const isRefused = (entry: Entry) => entry.state === "refused";
  const listed = [...newestFirst.filter(isRefused), ...newestFirst.filter((entry) => !isRefused(entry))];
  const waiting = projectEntries.value.filter(isExported);
  return (
    <Screen tab="readings">
      <h2 class="headline">{t("tab.readings")}</h2>
      <SyncNow />
      {waiting.length > 0 && <Export waiting={waiting} />}
      <Elsewhere />
      {listed.length ? (
        <ul class="list">
          {listed.slice(0, shown).map((entry) => (
            <Row key={entry.id} entry={entry} />
          ))}
        </ul>
      ) : (
        <Empty icon={History} title={t("readings.none")} />
      )}
      {listed.length > shown && (
        <Button onClick={() => setShown(shown + 4 * PAGE)}>{t("readings.more")}</Button>
      )}
    </Screen>
  );
}
