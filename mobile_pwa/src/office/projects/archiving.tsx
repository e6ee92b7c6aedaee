/** Archiving a project, and bringing it back. */
import { Archive, ArchiveRestore } from "lucide-preact";
import { useState } from "preact/hooks";
import { Notice, TextField } from "../../design";
import { upkeep } from "../api/upkeep";
import { FormDialog, Opens } from "../parts/actions";
import { Card } from "../parts/layout";
import { toast } from "../parts/toasts";
import { t } from "../text";
import { useProject } from "./current";
import "./archiving.css";

export function ArchiveCard() {
  return (
    <Card title={t("archive.title")} lead={t("archive.lead")}>
      <div>
        <Opens icon={Archive} dialog={(close) => <Archiving archived onClose={close} />}>
          {t("archive")}
        </Opens>
      </div>
    </Card>
  );
}

export function ArchivedNotice({ mayBringBack }: { mayBringBack: boolean }) {
  return (
    <div class="page archived">
      <Notice tone="warning" title={t("archived.title")}>
        <div class="row spread">
          <p>{t(mayBringBack ? "archived.manager" : "archived.reader")}</p>
          {mayBringBack && (
            <Opens icon={ArchiveRestore} dialog={(close) => <Archiving archived={false} onClose={close} />}>
              {t("archived.bringBack")}
            </Opens>
          )}
        </div>
      </Notice>
    </div>
  );
}

function Archiving({ archived, onClose }: { archived: boolean; onClose: () => void }) {
  const { id, project, reload } = useProject();
  const [reason, setReason] = useState("");
  async function submit() {
    await upkeep.setArchived(id, { archived, reason });
    await reload();
    toast(t(archived ? "archive.done" : "archived.back"));
  }
  return (
    <FormDialog
      title={project.name}
      submit={t(archived ? "archive" : "archived.bringBack")}
      disabled={!reason.trim()}
      onSubmit={submit}
      onClose={onClose}
    >
      <p>{t(archived ? "archive.consequence" : "archived.backConsequence")}</p>
      <TextField label={t("upkeep.reason")} required maxLength={2_000} value={reason} onChange={setReason} />
    </FormDialog>
  );
}
