import { signal } from "@preact/signals";
import { ChevronRight, ClipboardCheck, FileDown, History, SearchX } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button, Empty, Notice, TextField } from "../../design";
import { Unfinished } from "../forms/Unfinished";
import { Screen } from "../shell/Screen";
import type { Entry } from "../store/database";
import { isVoided } from "../store/entries";
import { chosenProject, drafts, enrolment, entries, pack, projectEntries } from "../store/state";
import { exportQueue, isExported } from "../sync/export";
import { SyncNow } from "../sync/SyncState";
import { refusalText, t } from "../text";
import { gistOf, StateBadge, Title, whenOf } from "./describe";
import { search } from "./search";
import "./readings.css";

const PAGE = 50;

/** It outlasts a look at one of the readings found. */
const query = signal("");

function Row({ entry }: { entry: Entry }) {
  const timeZone = pack.value?.site.timezone ?? "UTC";
  const refusal = entry.state === "refused" && entry.errors?.[0];
  return (
    <li class={isVoided(entry) ? "voided" : undefined}>
      <a href={`#/readings/${entry.id}`}>
        <span class="list-text">
          <Title entry={entry} timeZone={timeZone} />
          <span>
            {gistOf(entry.reading, pack.value).map((value, at) => [
              at ? " · " : "",
              <bdi key={at}>{value}</bdi>,
            ])}
          </span>
          <span class="row spread particulars">
            <bdi class="muted small">{whenOf(entry, timeZone)}</bdi>
            {entry.person && <bdi class="muted small">{entry.person}</bdi>}
            <StateBadge entry={entry} />
          </span>
          {refusal && <span class="field-error">{refusalText(refusal)}</span>}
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
      {failure && <Notice tone="danger">{refusalText(failure as Error)}</Notice>}
    </>
  );
}

/** The bar counts every project's queue, so this says where the rest of it is. */
function Elsewhere() {
  const here = enrolment.value?.projectId;
  const others = new Set([...entries.value.filter(isExported), ...drafts.value].map((one) => one.projectId));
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

function Search({ found }: { found: number }) {
  return (
    <div onFocusIn={(event) => event.currentTarget.scrollIntoView()}>
      <TextField
        type="search"
        label={t("readings.search")}
        hint={query.value.trim() ? t("readings.found", { count: found }) : t("readings.searchHint")}
        autocomplete="off"
        value={query.value}
        onChange={(typed) => {
          query.value = typed;
        }}
      />
    </div>
  );
}

export function ReadingsScreen() {
  const [shown, setShown] = useState(PAGE);
  const newestFirst = [...search(projectEntries.value, query.value)].reverse();
  const isRefused = (entry: Entry) => entry.state === "refused";
  const listed = [...newestFirst.filter(isRefused), ...newestFirst.filter((entry) => !isRefused(entry))];
  const waiting = projectEntries.value.filter(isExported);
  return (
    <Screen tab="readings">
      <h2 class="headline">{t("tab.readings")}</h2>
      <SyncNow />
      {waiting.length > 0 && <Export waiting={waiting} />}
      <Elsewhere />
      <Unfinished />
      <Button icon={ClipboardCheck} href="#/summary">
        {t("summary.title")}
      </Button>
      {projectEntries.value.length > 0 ? (
        <div class="stack found">
          <Search found={listed.length} />
          {listed.length > 0 ? (
            <ul class="list">
              {listed.slice(0, shown).map((entry) => (
                <Row key={entry.id} entry={entry} />
              ))}
            </ul>
          ) : (
            <Empty icon={SearchX} title={t("readings.noneFound")} />
          )}
          {listed.length > shown && (
            <Button onClick={() => setShown(shown + 4 * PAGE)}>{t("readings.more")}</Button>
          )}
        </div>
      ) : (
        <Empty icon={History} title={t("readings.none")} />
      )}
    </Screen>
  );
}
