import { useState } from "preact/hooks";
import { Badge } from "../../design";
import { calculation } from "../api/calculation";
import { capture } from "../api/capture";
import type { Methodology } from "../api/types";
import { asObject, type JsonObject } from "../forms/json";
import { Fields } from "../forms/SchemaForm";
import { Rules } from "../forms/schema";
import { Form, useFieldErrors } from "../parts/actions";
import { Card, Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { placed, projectRules } from "../setup/wording";
import { go, href, projectHref } from "../shell/router";
import { t } from "../text";

function slugOf(name: unknown): string | undefined {
  const plain = String(name ?? "")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase();
  return plain
    .match(/[a-z0-9]+/g)
    ?.join("-")
    .slice(0, 64);
}

export function NewProjectPage() {
  const methodologies = useLoad(calculation.methodologies);
  const [chosen, setChosen] = useState<Methodology>();
  return (
    <Page title={t("projects.new")} lead={t("new.lead")} back={{ href: href([]), label: t("nav.projects") }}>
      <Loaded of={methodologies}>
        {(all) => (
          <fieldset class="projects" aria-label={t("methodology")}>
            {all.map((one) => (
              <label key={one.name} class="card stack method">
                <span class="row">
                  <input
                    type="radio"
                    name="methodology"
                    checked={one === chosen}
                    onChange={() => setChosen(one)}
                  />
                  <strong>{one.title}</strong>
                </span>
                <span class="muted small">{one.summary}</span>
                <span class="row">
                  <Badge tone="good">{one.name}</Badge>
                  <Badge>
                    {t(
                      one.earns_credits
                        ? "new.earnsCredits"
                        : one.monitored
                          ? "new.measures"
                          : "new.estimates",
                    )}
                  </Badge>
                </span>
              </label>
            ))}
          </fieldset>
        )}
      </Loaded>
      {chosen && <Basics methodology={chosen} />}
    </Page>
  );
}

function Basics({ methodology }: { methodology: Methodology }) {
  const [draft, setDraft] = useState<JsonObject>({
    timezone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  });
  const [errors, noting] = useFieldErrors();
  function change(value: unknown) {
    const changed = asObject(value);
    // The id follows the name until someone types their own.
    const follows = changed.name !== draft.name && draft.id === slugOf(draft.name);
    setDraft(follows ? { ...changed, id: slugOf(changed.name) } : changed);
  }
  async function create() {
    const id = String(draft.id);
    await noting(capture.saveProject({ ...draft, id, methodology: methodology.name }));
    go(projectHref(id, ["setup", "parameters"]));
  }
  const placedErrors = errors
    .map(placed)
    .map((error) => (/^(project_)?id$/.test(error.field) ? { field: "id", message: t("hint.id") } : error));
  return (
    <Card title={t("step.project")}>
      <Form submit={t("new.create")} onSubmit={create}>
        <Rules value={projectRules(methodology, draft, placedErrors)}>
          <Fields
            schema={methodology.project_schema}
            path=""
            only={["name", "id", "timezone", "start"]}
            value={draft}
            onChange={change}
          />
        </Rules>
      </Form>
    </Card>
  );
}
