import { FileSpreadsheet, FileUp, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button, Empty, Notice } from "../../design";
import { Card, Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { t } from "../text";
import { imports, type Mapping, type Outcome } from "./api";
import { Tallies } from "./changes";
import { PastImports } from "./PastImports";
import { Review } from "./Review";
import { SavedMappings } from "./SavedMappings";
import "./imports.css";

export function ImportsPage({ projectId }: { projectId: string }) {
  // Files that were chosen for one project must not follow the user to the next.
  return <Imports key={projectId} />;
}

function Imports() {
  const { id, reload } = useProject();
  const known = useLoad(() => Promise.all([imports.tables(), imports.mappings(id)]), [id]);
  const [files, setFiles] = useState<File[]>([]);
  const [stored, setStored] = useState<Outcome>();

  /** A file with the name of an earlier one is that file, mended. */
  function add(list?: FileList | File[] | null) {
    const added = [...(list ?? [])];
    if (!added.length) return;
    setStored(undefined);
    setFiles([...files.filter(({ name }) => !added.some((file) => file.name === name)), ...added]);
  }
  async function save(mapping: Mapping) {
    await imports.saveMapping(id, mapping);
    await known.reload();
    toast(t("import.mappingSaved"));
  }
  function readAgain(originals: File[]) {
    add(originals);
    scrollTo(0, 0);
  }
  function withdrawn() {
    setStored(undefined);
    return reload();
  }
  function finish(outcome: Outcome) {
    setStored(outcome);
    setFiles([]);
    scrollTo(0, 0);
    return reload();
  }
  const template = (
    <Button icon={FileSpreadsheet} href={imports.template(id)} download="">
      {t("import.template")}
    </Button>
  );
  return (
    <Page title={t("nav.imports")} lead={t("import.lead")} actions={template}>
      {stored && <Stored outcome={stored} />}
      <Chooser
        files={files}
        onAdd={add}
        onRemove={(file) => setFiles(files.filter((each) => each !== file))}
      />
      <Loaded of={known}>
        {([tables, saved]) =>
          files.length ? (
            <Review
              {...{ files, tables, saved }}
              onSave={save}
              onStored={finish}
              onCancel={() => setFiles([])}
            />
          ) : (
            <>
              <PastImports onReadAgain={readAgain} onWithdrawn={withdrawn} />
              <SavedMappings
                saved={saved}
                onDelete={(name) => imports.deleteMapping(id, name).then(known.reload)}
              />
            </>
          )
        }
      </Loaded>
    </Page>
  );
}

function Chooser(props: {
  files: File[];
  onAdd: (files?: FileList | null) => void;
  onRemove: (file: File) => void;
}) {
  const { files, onAdd, onRemove } = props;
  function chosen({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    onAdd(input.files);
    // Cleared, so that choosing the same file again counts as a change.
    input.value = "";
  }
  function dropped(event: DragEvent) {
    event.preventDefault();
    onAdd(event.dataTransfer?.files);
  }
  const choose = (
    <label class={`button file-button ${files.length ? "" : "primary"}`}>
      <FileUp />
      {t(files.length ? "import.addFiles" : "import.choose")}
      <input class="visually-hidden" type="file" multiple onChange={chosen} />
    </label>
  );
  return (
    <section
      class="card import-drop"
      aria-label={t("import.files")}
      onDragOver={(event) => event.preventDefault()}
      onDrop={dropped}
    >
      {files.length ? (
        <div class="row">
          {files.map((file) => (
            <span key={file.name} class="import-file">
              {file.name}
              <Button
                variant="quiet"
                icon={X}
                label={t("form.remove", { name: file.name })}
                onClick={() => onRemove(file)}
              />
            </span>
          ))}
          {choose}
        </div>
      ) : (
        <Empty icon={FileUp} title={t("import.drop")}>
          <p>{t("import.formats")}</p>
          {choose}
        </Empty>
      )}
    </section>
  );
}

function Stored({ outcome }: { outcome: Outcome }) {
  const { link } = useProject();
  const count = outcome.bad_row_count;
  const toReadings = outcome.tables.length > 0 && (
    <Button href={link(["readings"])}>{t("import.seeReadings")}</Button>
  );
  return (
    <Card title={t("import.done")} actions={toReadings}>
      <Notice tone="good">{t("import.kept")}</Notice>
      {count > 0 && <Notice tone="warning">{t("import.skipped", { count })}</Notice>}
      <Tallies outcome={outcome} />
    </Card>
  );
}
