/** Some files, from their preview to their import. Each choice has the server read them again. */
import { useEffect, useState } from "preact/hooks";
import type { ApiError } from "../../api";
import { CheckField, Progress, TextField } from "../../design";
import { Form } from "../parts/actions";
import { Card } from "../parts/layout";
import { asApiError, Failure, Waiting } from "../parts/loading";
import { useProject } from "../projects/current";
import { t } from "../text";
import { imports, isSetup, type Mapping, type Options, type Outcome, type Step, type TableInfo } from "./api";
import { ChangedRows, type Decided, Foretold, isReadAnew, Tallies } from "./changes";
import { type Place, samePlace, useChoices } from "./choices";
import { BadRows, Faults } from "./Faults";
import { SheetCard } from "./SheetCard";
import { placeName } from "./wording";

/** Several choices in a row send the files once. */
const PAUSE_MS = 250;

/** The last preview stays in sight while the next is made, but only a current one may be imported. */
function usePreview(projectId: string, files: File[], options: Options) {
  const [attempt, setAttempt] = useState(0);
  const key = JSON.stringify([options, attempt]);
  const [last, setLast] = useState<{ key?: string; files?: File[]; outcome?: Outcome; error?: ApiError }>({});
  const [step, setStep] = useState<Step>();
  useEffect(() => {
    const stop = new AbortController();
    const settle = (news: typeof last) =>
      stop.signal.aborted || setLast(({ outcome }) => ({ key, files, outcome, ...news }));
    const timer = setTimeout(() => {
      imports.send(projectId, files, { ...options, dry_run: true }, setStep, stop.signal).then(
        (outcome) => settle({ outcome }),
        (error) => settle({ error: asApiError(error) }),
      );
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [files, key]);
  const busy = last.key !== key || last.files !== files;
  return { ...last, busy, step, retry: () => setAttempt(attempt + 1) };
}

function Working({ step }: { step?: Step }) {
  const { stage = "sending", done = 0, total } = step ?? {};
  const label = t(`import.stage.${stage}`, { count: done });
  return (
    <div class="import-working">
      <Waiting label={label} />
      {total && <Progress done={done} total={total} label={label} />}
    </div>
  );
}

interface ReviewProps {
  files: File[];
  tables: TableInfo[];
  saved: Mapping[];
  onSave: (mapping: Mapping) => unknown;
  onStored: (outcome: Outcome) => unknown;
  onCancel: () => void;
}

export function Review({ files, tables, saved, onSave, onStored, onCancel }: ReviewProps) {
  const { id } = useProject();
  const choices = useChoices(saved);
  const [chosen, setDecided] = useState<Decided>();
  const [isMending, setMending] = useState(false);
  const decided = chosen ?? { changed_rows: isMending ? "correct" : "hold", decisions: {} };
  const [overwrite, setOverwrite] = useState(false);
  const [storing, setStoring] = useState<Step>();
  const mappings = choices.all.filter(({ file }) => files.some(({ name }) => name === file));
  const options = { mappings, overwrite, ...decided };
  const { outcome, error, busy, step, retry } = usePreview(id, files, options);
  // Without a choice of the user's, it may be the earlier import that had the right unit.
  const mends = mappings.length > 0 && isReadAnew(outcome?.changed_rows);
  useEffect(() => setMending(mends), [mends]);
  const failure = error && !busy && <Failure error={error} retry={retry} />;
  if (!outcome) return failure || <Working step={step} />;

  const sheetOf = (place: Place) => ({
    about: choices.about(place, outcome.sheets),
    sheet: outcome.sheets.find((sheet) => samePlace(sheet, place)),
    tables,
  });
  const isSettled = !busy && !error && !outcome.problems.length;
  // In the order of their names, so that a card stays in its place when its table changes.
  const places = new Map([...outcome.sheets, ...mappings].map((place) => [placeName(place), place]));
  async function store(consent: Pick<Options, "reason" | "skip_bad_rows">) {
    const sent = imports.send(id, files, { ...options, ...consent }, setStoring);
    await onStored(await sent.finally(() => setStoring(undefined)));
  }
  return (
    <fieldset class="stack import-review" disabled={!!storing}>
      {failure}
      <Faults faults={outcome.problems} tone="danger" sheetOf={sheetOf} />
      {[...places.keys()].sort().map((name) => (
        <SheetCard key={name} {...sheetOf(places.get(name) ?? {})} onSave={isSettled ? onSave : undefined} />
      ))}
      <Faults faults={outcome.warnings} tone="warning" sheetOf={sheetOf} />
      <BadRows outcome={outcome} />
      <ChangedRows outcome={outcome} decided={decided} onDecide={setDecided} />
      <Card title={t("import.summary")} lead={t("import.nothingYet")}>
        <Tallies outcome={outcome} />
        <Foretold of={outcome} />
        {files.some(isSetup) && (
          <CheckField label={t("import.overwrite")} checked={overwrite} onChange={setOverwrite} />
        )}
        <Consent outcome={outcome} ready={isSettled} onStore={store} onCancel={onCancel} />
      </Card>
      {(busy || storing) && <Working step={storing ?? step} />}
    </fieldset>
  );
}

function Consent(props: {
  outcome: Outcome;
  ready: boolean;
  onStore: (consent: Pick<Options, "reason" | "skip_bad_rows">) => unknown;
  onCancel: () => void;
}) {
  const { problems, tables, project, bad_row_count: bad } = props.outcome;
  // Agreeing to skip three rows is no agreement to skip the three hundred that a later choice spoils.
  const [skipped, setSkipped] = useState(0);
  const [reason, setReason] = useState("");
  const corrects = tables.some((table) => table.corrected);
  const changes = corrects || project !== "unchanged" || tables.some((table) => table.new);
  return (
    <Form
      submit={t("import.store")}
      disabled={!props.ready || !changes || bad > skipped}
      onSubmit={() => props.onStore({ skip_bad_rows: bad > 0, reason: reason.trim() || undefined })}
      onCancel={props.onCancel}
    >
      {!changes && <p>{t(problems.length ? "import.settleFirst" : "import.nothingNew")}</p>}
      {!changes && tables.some((table) => table.unchanged) && <p>{t("import.wrongUnit")}</p>}
      {changes && bad > 0 && (
        <CheckField
          label={t("import.skipBad", { count: bad })}
          checked={bad <= skipped}
          onChange={(agreed) => setSkipped(agreed ? bad : 0)}
        />
      )}
      {(corrects || props.outcome.project_changes.length > 0) && (
        <TextField
          label={t("import.reason")}
          value={reason}
          onChange={setReason}
          maxLength={2_000}
          required={corrects}
        />
      )}
    </Form>
  );
}
