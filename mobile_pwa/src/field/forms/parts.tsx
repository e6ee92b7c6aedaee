/** The parts of a form around its measured values. */
import { Ellipsis, LocateFixed, LocateOff, Wrench } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button, Dialog, Notice, TextField } from "../../design";
import { columnName, common, formatDate, formatDateTime, siteTime } from "../../i18n";
import type { Doubt } from "../../plausible/doubts";
import { TakeUnit } from "../../plausible/TakeUnit";
import { toUnit, type Unit } from "../../plausible/units";
import { position } from "../device/position";
import { isStorageFull } from "../store/database";
import { t, withUnit } from "../text";
import { Columns } from "./ColumnField";
import type { FormState } from "./FormState";
import { Photos } from "./Photos";
import type { Oddity } from "./unusual";

/** Instruments and the like: open until they have been given, and one line after that. */
export function Kit({ form }: { form: FormState }) {
  const { layout, reading, oddities } = form;
  const given = layout.kit.filter(({ name }) => reading[name] !== undefined);
  const [startsOpen] = useState(given.length < layout.kit.length);
  if (layout.kit.length === 0) return null;
  const summary = given.map(({ name, unit }) => {
    const value = reading[name];
    return typeof value === "number" ? withUnit(toUnit(value, unit), name, unit.symbol) : String(value);
  });
  const isOdd = oddities.some(({ column }) => layout.kit.some(({ name }) => name === column));
  return (
    <details class="fold" open={startsOpen}>
      <summary>
        <Wrench size={22} />
        <span class={isOdd ? "odd" : undefined}>{summary.join(" · ") || t("form.kit")}</span>
      </summary>
      <Columns columns={layout.kit} form={form} />
    </details>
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
  const photos = <Photos editor={editor} most={layout.mostPhotos} />;
  return (
    <>
      {layout.form.wantsPhotos && photos}
      <details class="fold" open={startsOpen}>
        <summary>
          <Ellipsis size={22} />
          {t(layout.form.wantsPhotos ? "form.moreButPhotos" : "form.more")}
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
      {isStorageFull(error) ? t("storage.full") : t("storage.failed", { cause: String(error) })}
    </Notice>
  );
}

interface OddityDialogProps {
  oddities: Oddity[];
  onTake: (doubt: Doubt, unit: Unit) => void;
  onKeep: () => void;
  onClose: () => void;
}

export function OddityDialog(props: OddityDialogProps) {
  const hasLikelyUnit = props.oddities.some(({ doubt }) => doubt?.likely.length);
  return (
    <Dialog title={common("doubt.title")} onClose={props.onClose}>
      {props.oddities.map(({ key, text, doubt }) => (
        <Notice key={key} tone="warning">
          {text}
          {doubt && <TakeUnit doubt={doubt} onTake={props.onTake} />}
        </Notice>
      ))}
      <div class="actions">
        <Button class="grow" onClick={props.onClose}>
          {t("unusual.check")}
        </Button>
        <Button class="grow" variant={hasLikelyUnit ? undefined : "primary"} onClick={props.onKeep}>
          {t("unusual.keep")}
        </Button>
      </div>
    </Dialog>
  );
}
