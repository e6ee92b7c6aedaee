/** Renaming a well, zone or instrument with its readings. It is recorded at once, apart from other edits. */
import { PencilLine } from "lucide-preact";
import { useState } from "preact/hooks";
import { Notice, SelectField, TextField } from "../../design";
import type { Project } from "../api/types";
import { type Renamable, upkeep } from "../api/upkeep";
import { FormDialog, Opens } from "../parts/actions";
import { Loaded, useLoad } from "../parts/loading";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { t } from "../text";
import "./renaming.css";

/** By the shape of the field that holds the name. */
export const RENAMABLE: Record<string, Renamable> = {
  "wells.well": "well",
  "zones.zone": "zone",
  "instruments.id": "instrument",
};

function savedNames({ wells, zones, instruments }: Project, what: Renamable): string[] {
  if (what === "well") return wells.map(({ well }) => well);
  return what === "zone" ? zones.map(({ zone }) => zone) : instruments.map(({ id }) => id);
}

interface Subject {
  what: Renamable;
  name: string;
  /** Unsaved edits hold the old name, and would bring it back. */
  isEdited: boolean;
}

export function RenameButton(subject: Subject) {
  const { what, name } = subject;
  const { project } = useProject();
  return (
    <Opens
      variant="quiet"
      icon={PencilLine}
      label={t(`rename.${what}`, { name })}
      disabled={!savedNames(project, what).includes(name)}
      dialog={(close) => <Rename {...subject} onClose={close} />}
    />
  );
}

function Rename({ what, name: current, isEdited, onClose }: Subject & { onClose: () => void }) {
  const { id, reload } = useProject();
  // The row takes the new name a moment before the dialog closes.
  const [name] = useState(current);
  const [newName, setNewName] = useState(name);
  const [reason, setReason] = useState("");
  const names = useLoad(() => upkeep.names(id, what), [id, what]);
  async function submit() {
    await upkeep.rename(id, { what, old_name: name, new_name: newName, reason });
    await reload();
    toast(t("rename.done", { old: name, name: newName.trim() }));
  }
  return (
    <FormDialog
      title={t(`rename.${what}`, { name })}
      submit={t("rename")}
      disabled={isEdited || [name, ""].includes(newName.trim()) || !reason.trim()}
      onSubmit={submit}
      onClose={onClose}
    >
      {isEdited && <Notice tone="warning">{t("rename.unsaved")}</Notice>}
      <TextField label={t("rename.newName")} required maxLength={64} value={newName} onChange={setNewName} />
      <TextField label={t("upkeep.reason")} required maxLength={2_000} value={reason} onChange={setReason} />
      <Loaded of={names}>
        {(all) => {
          const count = all.find((each) => each.name === name)?.readings;
          return <p>{count ? t("rename.readings", { count }) : t("rename.noReadings")}</p>;
        }}
      </Loaded>
      <p class="muted small">{t(`rename.${what}.note`)}</p>
    </FormDialog>
  );
}

const MOST_SHOWN = 10;

export function UnlistedInstruments() {
  const { id, etag, project, canManage } = useProject();
  const names = useLoad(() => upkeep.names(id, "instrument"), [id, etag]);
  const unlisted = names.data?.filter(({ listed }) => !listed) ?? [];
  if (!unlisted.length) return null;
  return (
    <Notice tone="warning" title={t("unlisted.title")}>
      {canManage && <p>{t("unlisted.lead")}</p>}
      {unlisted.slice(0, MOST_SHOWN).map(({ name, readings }) => {
        const title = t("unlisted.readings", { name, count: readings });
        const dialog = (close: () => void) => (
          <GiveListedName title={title} name={name} onDone={names.reload} onClose={close} />
        );
        return (
          <div key={name} class="row spread">
            <span>{title}</span>
            {canManage && project.instruments.length > 0 && (
              <Opens dialog={dialog}>{t("unlisted.mend")}</Opens>
            )}
          </div>
        );
      })}
    </Notice>
  );
}

function GiveListedName(props: { title: string; name: string; onDone: () => unknown; onClose: () => void }) {
  const { id, project } = useProject();
  const [chosen, setChosen] = useState("");
  const [reason, setReason] = useState("");
  const listed = savedNames(project, "instrument").map((name) => ({ value: name, label: name }));
  async function submit() {
    const asked = { old_name: props.name, new_name: chosen, reason };
    const { readings } = await upkeep.rename(id, { what: "instrument", ...asked });
    await props.onDone();
    toast(t("unlisted.done", { count: readings, name: chosen }));
  }
  return (
    <FormDialog
      title={props.title}
      submit={t("unlisted.correct")}
      disabled={!chosen || !reason.trim()}
      onSubmit={submit}
      onClose={props.onClose}
    >
      <SelectField
        label={t("unlisted.which")}
        required
        value={chosen}
        options={[{ value: "", label: t("form.choose") }, ...listed]}
        onChange={setChosen}
      />
      <TextField label={t("upkeep.reason")} required maxLength={2_000} value={reason} onChange={setReason} />
      <p>{t("unlisted.effect")}</p>
    </FormDialog>
  );
}
