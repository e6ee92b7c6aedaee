/** A first look at a site, from three answers and before there is a project. */
import { useState } from "preact/hooks";
import { calculation } from "../api/calculation";
import type { Estimate, Methodology } from "../api/types";
import { asObject, type JsonObject } from "../forms/json";
import { Fields } from "../forms/SchemaForm";
import { type FormRules, Rules, type Schema } from "../forms/schema";
import { Form, useFieldErrors } from "../parts/actions";
import { Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { projectWording } from "../setup/wording";
import { t } from "../text";
import { EstimateView } from "./EstimateView";

const ESSENTIALS = ["methodology", "tonnes_year", "region", "climate"];

export function QuickEstimatePage() {
  const known = useLoad(() =>
    Promise.all([calculation.methodologies(), calculation.schemaOf("QuickEstimateRequest")]),
  );
  const [estimate, setEstimate] = useState<Estimate>();
  return (
    <Page title={t("nav.quickEstimate")} lead={t("quick.lead")}>
      <div class="card">
        <Loaded of={known}>
          {([methodologies, schema]) => (
            <Questions methodologies={methodologies} schema={schema} onEstimate={setEstimate} />
          )}
        </Loaded>
      </div>
      {estimate && <EstimateView estimate={estimate} />}
    </Page>
  );
}

function Questions({
  methodologies,
  schema,
  onEstimate,
}: {
  methodologies: Methodology[];
  schema: Schema;
  onEstimate: (estimate?: Estimate) => void;
}) {
  const [answers, setAnswers] = useState<JsonObject>({
    methodology: schema.properties?.methodology?.default,
    start_year: new Date().getFullYear() + 1,
  });
  const [errors, noting] = useFieldErrors();
  const regions = methodologies.find(({ name }) => name === answers.methodology)?.regions ?? [];
  const options = {
    methodology: methodologies
      .filter((one) => one.has_estimate)
      .map(({ name, title }) => ({ value: name, label: `${title} (${name})` })),
    region: regions.map((value) => ({ value, label: value })),
  };
  const rules: FormRules = {
    root: schema,
    errors,
    wording: (key, property) => ({
      ...projectWording(key, property),
      options: options[key as keyof typeof options],
    }),
  };
  function change(changed: unknown) {
    setAnswers(asObject(changed));
    // An estimate must never stand beside answers that it was not made from.
    onEstimate(undefined);
  }
  const estimate = async () => onEstimate(await noting(calculation.quickEstimate(answers)));
  const fields = { schema, path: "", value: answers, onChange: change };
  return (
    <Form submit={t("quick.submit")} onSubmit={estimate}>
      <Rules value={rules}>
        <Fields {...fields} only={ESSENTIALS} />
        <details>
          <summary>{t("quick.more")}</summary>
          <Fields
            {...fields}
            only={Object.keys(schema.properties ?? {}).filter((key) => !ESSENTIALS.includes(key))}
          />
        </details>
      </Rules>
    </Form>
  );
}
