/** Someone else saved first. Both sets of edits are shown, and nothing is overwritten unseen. */
import { useState } from "preact/hooks";
import { Dialog, Notice, SelectField } from "../../design";
import { capture } from "../api/capture";
import { withBlank } from "../forms/Input";
import { asObject, differences, type JsonObject, merge } from "../forms/json";
import { Form } from "../parts/actions";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { t } from "../text";
import type { Edits } from "./draft";
import { ProjectChanges } from "./ProjectChanges";

interface ConflictProps {
  edits: Edits;
  save: (project: JsonObject, etag: string) => Promise<void>;
  onClose: () => void;
}

export function Conflict({ edits: { base, draft }, save, onClose }: ConflictProps) {
  const { id, siteTime } = useProject();
  const latest = useLoad(() =>
    Promise.all([capture.project(id), capture.ledger(id, { type: "project", limit: 1 })]),
  );
  const [winner, setWinner] = useState("");
  const choices = (["mine", "theirs"] as const).map((value) => ({
    value,
    label: t(`conflict.keep.${value}`),
  }));
  return (
    <Dialog class="wide" title={t("conflict")} onClose={onClose}>
      <Loaded of={latest}>
        {([
          { project, etag },
          {
            items: [entry],
          },
        ]) => {
          const { merged, clashes } = merge(base, draft, project, winner === "theirs" ? "theirs" : "mine");
          return (
            <Form
              submit={t("conflict.save")}
              onSubmit={() => save(asObject(merged), etag).finally(latest.reload)}
              onCancel={onClose}
            >
              {entry && (
                <p>{t("conflict.lead", { author: entry.author, when: siteTime(entry.received_at) })}</p>
              )}
              <h3>{t("conflict.theirs")}</h3>
              <ProjectChanges changes={differences(base, project)} />
              <h3>{t("conflict.mine")}</h3>
              <ProjectChanges changes={differences(base, draft)} />
              {clashes.length ? (
                <>
                  <Notice tone="warning" title={t("conflict.clash")}>
                    <ProjectChanges changes={clashes} />
                  </Notice>
                  <SelectField
                    label={t("conflict.which")}
                    required
                    value={winner}
                    options={withBlank(t("form.choose"), choices, winner)}
                    onChange={setWinner}
                  />
                </>
              ) : (
                <Notice tone="good">{t("conflict.none")}</Notice>
              )}
            </Form>
          );
        }}
      </Loaded>
    </Dialog>
  );
}
