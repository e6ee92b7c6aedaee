/** A project's imports, and the two ways back from one: reading its files again, or withdrawing it. */
import { useState } from "preact/hooks";
import { Badge, Button, TextField } from "../../design";
import { formatNumber, kindName } from "../../i18n";
import { links } from "../api/capture";
import { ActionButton, FormDialog } from "../parts/actions";
import { Bullets, Card } from "../parts/layout";
import { Loaded, useLoad, Waiting } from "../parts/loading";
import { Pager, usePages } from "../parts/paging";
import { Table } from "../parts/Table";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { t } from "../text";
import { imports, isSetup, type PastImport, type Withdrawn } from "./api";
import { Foretold, SetupChanges } from "./changes";

const totalOf = ({ readings }: PastImport) => Object.values(readings).reduce((sum, count) => sum + count, 0);
/** A folder's set-up has moved on since, and its old one must not come back with the readings. */
const mayReadAgain = (of: PastImport) =>
  totalOf(of) > 0 && of.project === "unchanged" && !of.files.some(isSetup);

export function PastImports({
  onReadAgain,
  onWithdrawn,
}: {
  onReadAgain: (files: File[]) => void;
  onWithdrawn: () => unknown;
}) {
  const { id, siteTime } = useProject();
  const pages = usePages((after) => imports.past(id, after), [id]);
  const [withdrawing, setWithdrawing] = useState<PastImport>();
  const buttons = (of: PastImport) => (
    <div class="row">
      {mayReadAgain(of) && (
        <ActionButton variant="quiet" action={() => imports.originals(id, of).then(onReadAgain)}>
          {t("import.readAgain")}
        </ActionButton>
      )}
      {!of.withdrawal && (
        <Button variant="quiet" onClick={() => setWithdrawing(of)}>
          {t("import.withdraw")}
        </Button>
      )}
    </div>
  );
  return (
    <Card title={t("import.past")} lead={t("import.pastLead")}>
      <Loaded of={pages}>
        {({ items }) => (
          <Table
            label={t("import.past")}
            rows={items}
            empty={t("import.pastNone")}
            columns={[
              { head: t("import.pastFiles"), cell: (of) => <Files of={of} /> },
              {
                head: t("import.done"),
                cell: ({ at, author }) => (
                  <>
                    {siteTime(at)}
                    <p class="muted small">{author}</p>
                  </>
                ),
              },
              { head: t("import.brought"), cell: (of) => <Brought of={of} /> },
              { head: t("import.now"), cell: (of) => <Standing of={of} /> },
              { cell: buttons },
            ]}
          />
        )}
      </Loaded>
      <Pager of={pages} />
      {withdrawing && (
        <Withdraw
          of={withdrawing}
          onWithdrawn={onWithdrawn}
          onClose={() => {
            setWithdrawing(undefined);
            // Also after a refusal: someone else may have come first.
            pages.reload();
          }}
        />
      )}
    </Card>
  );
}

function Files({ of }: { of: PastImport }) {
  const { id } = useProject();
  return (
    <div class="import-originals">
      {of.files.map(({ name, sha256 }) => (
        <a key={name + sha256} href={links.file(id, sha256)} download="">
          {name}
        </a>
      ))}
    </div>
  );
}

function Brought({ of }: { of: PastImport }) {
  return (
    <>
      {Object.entries(of.readings).map(([kind, count]) => (
        <p key={kind}>{`${kindName(kind)}: ${formatNumber(count)}`}</p>
      ))}
      {of.project !== "unchanged" && <p>{t(`import.project.${of.project}`)}</p>}
    </>
  );
}

function Standing({ of }: { of: PastImport }) {
  const { siteTime } = useProject();
  const { withdrawal, counting } = of;
  const total = totalOf(of);
  return (
    <>
      {withdrawal && (
        <>
          <Badge tone="warning">{t("import.count.withdrawn")}</Badge>
          <p class="small lines import-reason">{withdrawal.reason}</p>
          <p class="muted small">{`${siteTime(withdrawal.at)} · ${withdrawal.author}`}</p>
        </>
      )}
      {(withdrawal ? counting : total) > 0 && (
        <p>{t("import.counting", { count: counting, total: formatNumber(total) })}</p>
      )}
    </>
  );
}

function Withdraw({
  of,
  onWithdrawn,
  onClose,
}: {
  of: PastImport;
  onWithdrawn: () => unknown;
  onClose: () => void;
}) {
  const { id } = useProject();
  const preview = useLoad(() => imports.previewWithdrawal(id, of), [id, of.id]);
  const [reason, setReason] = useState("");
  async function withdraw() {
    await imports.withdraw(id, of, reason);
    toast(t("import.withdrawn"));
    await onWithdrawn();
  }
  return (
    <FormDialog
      title={t("import.withdrawTitle", { name: of.files[0]?.name ?? "", count: of.files.length })}
      submit={t("import.withdrawSubmit")}
      danger
      disabled={!preview.data}
      onSubmit={withdraw}
      onClose={onClose}
    >
      {preview.busy ? (
        <Waiting label={t("preview.busy")} />
      ) : (
        <Loaded of={preview}>{(outcome) => <Consequences outcome={outcome} />}</Loaded>
      )}
      <TextField
        label={t("reason")}
        hint={t("import.withdrawHint")}
        rows={2}
        maxLength={2_000}
        required
        value={reason}
        onChange={setReason}
      />
    </FormDialog>
  );
}

function Consequences({ outcome }: { outcome: Withdrawn }) {
  const { excluded, restored, project_changes: changes, notes } = outcome;
  const lines = [
    excluded > 0 && t("import.willExclude", { count: excluded }),
    restored > 0 && t("import.willRestore", { count: restored }),
    !excluded && !restored && t("import.willChangeNone"),
    ...notes,
  ];
  return (
    <>
      <Bullets lines={lines.filter((line) => line !== false)} />
      <SetupChanges title={t("import.setupPutBack")} changes={changes} />
      <Foretold of={outcome} />
    </>
  );
}
