/** The whole ledger, newest first, and the check of its chain. */
import { ShieldCheck } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Capture } from "../../api";
import { Button, Notice, SelectField } from "../../design";
import { AccessLog } from "../accounts/AccessLog";
import { capture } from "../api/capture";
import { withBlank } from "../forms/Input";
import { Opens, Refusal, useAction } from "../parts/actions";
import { tonnes } from "../parts/format";
import { Card, Page } from "../parts/layout";
import { Loaded, sentence, Waiting } from "../parts/loading";
import { type PageOf, Pager, usePages } from "../parts/paging";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { route, setQuery } from "../shell/router";
import { t } from "../text";
import { EntryDialog, EntrySummary } from "./Entry";

const TYPES = ["reading", "exclusion", "project", "round", "file"] as const;

const LINES_A_PAGE = 25;

interface Line {
  entry: Capture["LedgerEntry"];
  /** Where it stands for several entries. */
  act?: Capture["Act"];
}

/** What was done at once is one line. From a position `at`, each entry has its own. */
async function linesOf(id: string, type: string, after?: string, at?: string): Promise<PageOf<Line>> {
  const query = { type, after: after ?? (at && String(Number(at) + 1)), limit: LINES_A_PAGE };
  if (at) {
    const { items, next } = await capture.ledger(id, query);
    return { items: items.map((entry) => ({ entry })), next };
  }
  const { items, next } = await capture.acts(id, query);
  const isMany = (act: Capture["Act"]) => act.first_position < act.last_position;
  return { items: items.map((act) => ({ entry: act.entry, act: isMany(act) ? act : undefined })), next };
}

function positionsOf({ entry, act }: Line): string {
  return (act ? [act.first_position, act.last_position] : [entry.position])
    .map((at) => tonnes(at, 0))
    .join("–");
}

export function HistoryPage() {
  const { id, link, siteTime } = useProject();
  const { type = "", at } = route.value.query;
  const entries = usePages((after) => linesOf(id, type, after, at), [id, type, at]);
  const types = withBlank(
    t("all"),
    TYPES.map((value) => ({ value, label: t(`entry.${value}`) })),
    type,
  );
  const filter = (
    <div class="toolbar row">
      {at && (
        <Button variant="quiet" onClick={() => setQuery({ at: null })}>
          {t("history.newest")}
        </Button>
      )}
      <SelectField
        label={t("show")}
        value={type}
        options={types}
        onChange={(chosen) => setQuery({ type: chosen, at: null })}
      />
    </div>
  );
  return (
    <Page title={t("nav.history")} lead={t("history.lead")}>
      <ChainCheck />
      <Card title={t("ledger")} actions={filter}>
        <Loaded of={entries}>
          {({ items }) => (
            <Table
              label={t("ledger")}
              rows={items}
              empty={t("history.none")}
              columns={[
                { head: t("history.entry"), cell: (line) => <span class="nowrap">{positionsOf(line)}</span> },
                {
                  head: t("reading.received"),
                  cell: ({ entry }) => <span class="nowrap">{siteTime(entry.received_at)}</span>,
                },
                { head: t("who"), cell: ({ entry }) => entry.author },
                { head: t("what"), cell: (line) => <EntrySummary {...line} /> },
                {
                  cell: ({ entry, act }) =>
                    act ? (
                      <Button variant="quiet" href={link(["history"], { at: act.last_position })}>
                        {t("entry.each")}
                      </Button>
                    ) : (
                      <Opens
                        variant="quiet"
                        dialog={(close) => <EntryDialog entry={entry} onClose={close} />}
                      >
                        {t("details")}
                      </Opens>
                    ),
                },
              ]}
            />
          )}
        </Loaded>
        <Pager of={entries} />
      </Card>
      <AccessLog projectId={id} />
    </Page>
  );
}

function ChainCheck() {
  const { id } = useProject();
  const action = useAction();
  const [found, setFound] = useState<Capture["LedgerCheck"]>();
  function check() {
    setFound(undefined);
    action.run(async () => setFound(await capture.checkLedger(id)));
  }
  return (
    <Card
      title={t("chain")}
      lead={t("chain.lead")}
      actions={
        <Button variant="primary" icon={ShieldCheck} disabled={action.busy} onClick={check}>
          {t("chain.check")}
        </Button>
      }
    >
      {action.busy && <Waiting label={t("chain.busy")} />}
      <Refusal error={action.error} />
      {found && <ChainOutcome {...found} />}
    </Card>
  );
}

function ChainOutcome({ intact, head, broken_at, cause }: Capture["LedgerCheck"]) {
  const { link } = useProject();
  if (intact) {
    return (
      <Notice tone="good" title={t("chain.intact", { count: head.position })}>
        <p>
          {t("chain.head")} <code>{head.hash}</code>
        </p>
      </Notice>
    );
  }
  return (
    <Notice tone="danger" title={t("chain.broken")}>
      <p>{sentence(cause ?? "")}</p>
      {broken_at && (
        <a href={link(["history"], { at: broken_at })}>{t("chain.showEntry", { position: broken_at })}</a>
      )}
    </Notice>
  );
}
