/** The parts of a form around its measured values. */
import { ClipboardCheck, Ellipsis, LocateFixed, LocateOff, Wrench } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button, Dialog, Notice, TextField } from "../../design";
import { columnName, common, formatDate, formatDateTime, isolated, siteDay, siteTime } from "../../i18n";
import type { Doubt } from "../../plausible/doubts";
import { TakeUnit } from "../../plausible/TakeUnit";
import { toUnit, type Unit } from "../../plausible/units";
import { position } from "../device/position";
import { isStorageFull } from "../store/database";
import { causeText, t, withUnit } from "../text";
import { Columns } from "./ColumnField";
import { checkPath, uncheckedInstruments } from "./checks";
import type { FormState } from "./FormState";
import { isInstrument } from "./layout";
import { Photos } from "./Photos";
import type { Oddity } from "./situation";
import type { Values } from "./values";

/** Instruments and the like: open until they have been given, and one line after that. */
export function Kit({ form }: { form: FormState }) {
  const { layout, reading, oddities } = form;
  const given = layout.kit.filter(({ name }) => reading[name] !== undefined);
  const [startsOpen] = useState(given.length < layout.kit.length);
  if (layout.kit.length === 0) return null;
  const summary = given.map(({ name, unit }) => {
    const value = reading[name];
    return typeof value === "number"
      ? withUnit(toUnit(value, unit), name, unit.symbol)
      : isolated(String(value));
  });
  const isOdd = oddities.some(({ column }) => layout.kit.some(({ name }) => name === column));
  return (
    <>
      <details class="fold" open={startsOpen}>
        <summary>
          <Wrench size={22} />
          <span class={isOdd ? "odd" : undefined}>{summary.join(" · ") || t("form.kit")}</span>
        </summary>
        <Columns columns={layout.kit} form={form} />
      </details>
      <MissingChecks form={form} />
    </>
  );
}

function MissingChecks({ form: { layout, reading, draft, pack } }: { form: FormState }) {
  const inUse = draft.replaces ? [] : layout.kit.filter(isInstrument).map(({ name }) => reading[name]);
  const lacking = uncheckedInstruments(pack, siteDay(Date.now(), pack.site.timezone)).filter(({ id }) =>
    inUse.includes(id),
  );
  if (lacking.length === 0) return null;
  return (
    <div class="missing-checks small">
      {lacking.map(({ id }) => (
        <a key={id} href={`#${checkPath(id)}`}>
          <ClipboardCheck size={18} />
          {t("check.missing", { id })}
        </a>
      ))}
    </div>
  );
}

function When({ form }: { form: FormState }) {
  const { timezone } = form.pack.site;
  return form.layout.when.map(({ name, type }) => (
    <TextField
      key={name}
      name={name}
      label={columnName(name)}
      hint={t("form.siteTime", { zone: timezone })}
      type={type === "date" ? "date" : "datetime-local"}
      value={siteTime(String(form.reading[name]), timezone).slice(0, 16)}
      onChange={(text) => form.type(name, text && type === "time" ? `${text.slice(0, 16)}:00` : text)}
    />
  ));
}

export function More({ form }: { form: FormState }) {
  const { layout, editor, reading } = form;
  const [startsOpen] = useState(
    [...layout.more, layout.note].some(({ name }) => name in reading) || "photos" in reading,
  );
  const hasGases = layout.more.some(({ name }) => layout.form.habits?.includes(name));
  const photos = <Photos editor={editor} most={layout.mostPhotos} />;
  return (
    <>
      {layout.form.wantsPhotos && photos}
      <details class="fold" open={startsOpen}>
        <summary>
          <Ellipsis size={22} />
          {t(hasGases ? "form.moreWithGases" : layout.form.wantsPhotos ? "form.moreButPhotos" : "form.more")}
        </summary>
        <div class="stack">
          <Columns columns={[...layout.more, layout.note]} form={form} />
          {!layout.form.wantsPhotos && photos}
          <When form={form} />
        </div>
      </details>
    </>
  );
}

/** When and where the reading will say that it was taken. */
export function Stamp({ form: { mark, draft, layout } }: { form: FormState }) {
  const fix = draft.measuredAtMs || draft.replaces ? draft.position : position.value;
  return (
    <p class="row spread muted small">
      <span>{layout.when.length > 0 && (mark.time ? formatDateTime(mark.time) : formatDate(mark.day))}</span>
      <span class="course">
        {fix ? <LocateFixed size={16} /> : <LocateOff size={16} />}
        {fix ? t("form.fix", { accuracy: fix.accuracy_m ?? 0 }) : t("form.noFix")}
      </span>
    </p>
  );
}

export function StorageFailure({ error }: { error: unknown }) {
  return (
    <Notice tone="danger" title={t("storage.notSaved")}>
      {isStorageFull(error) ? t("storage.full") : t("storage.failed", { cause: causeText(error) })}
    </Notice>
  );
}

interface TimeDialogProps {
  form: FormState;
  begunAtMs: number;
  onThen: () => void;
  onNow: () => void;
  onClose: () => void;
}

export function TimeDialog({ form: { layout, pack }, begunAtMs, onThen, onNow, onClose }: TimeDialogProps) {
  const shown = (ms: number) =>
    (layout.when[0]?.type === "date" ? formatDate : formatDateTime)(ms, pack.site.timezone);
  return (
    <Dialog title={t("late.title")} onClose={onClose}>
      <p>{t("late.why")}</p>
      <Button onClick={onThen}>{t("late.then", { time: shown(begunAtMs) })}</Button>
      <Button onClick={onNow}>{t("late.now", { time: shown(Date.now()) })}</Button>
    </Dialog>
  );
}

interface OddityDialogProps {
  oddities: Oddity[];
  onTake: (doubt: Doubt, unit: Unit) => void;
  onMend?: (values: Values) => void;
  onKeep: () => void;
  onClose: () => void;
}

export function OddityDialog(props: OddityDialogProps) {
  const hasLikelier = props.oddities.some(({ doubt, mend }) => doubt?.likely.length || mend);
  return (
    <Dialog title={common("doubt.title")} onClose={props.onClose}>
      {props.oddities.map(({ key, text, doubt, mend }) => (
        <Notice key={key} tone="warning">
          {text}
          {doubt && <TakeUnit doubt={doubt} onTake={props.onTake} />}
          {mend && (
            <Button variant="primary" onClick={() => props.onMend?.(mend.values)}>
              {mend.label}
            </Button>
          )}
        </Notice>
      ))}
      <div class="actions">
        <Button class="grow" onClick={props.onClose}>
          {t("unusual.check")}
        </Button>
        <Button class="grow" variant={hasLikelier ? undefined : "primary"} onClick={props.onKeep}>
          {t("unusual.keep")}
        </Button>
      </div>
    </Dialog>
  );
}
