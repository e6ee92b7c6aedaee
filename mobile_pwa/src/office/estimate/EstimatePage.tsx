import { Button } from "../../design";
import { reporting } from "../api/reporting";
import { useGraph } from "../figures/graph";
import { Page } from "../parts/layout";
import { useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { Calculated } from "../results/Calculated";
import { t } from "../text";
import { EstimateView } from "./EstimateView";

export function EstimatePage() {
  const { id, etag, link } = useProject();
  const estimate = useLoad(() => reporting.estimate(id), [id, etag]);
  const graph = useGraph(estimate.data?.trace);
  const traced = graph?.linker((figure) => link(["figures"], { of: "estimate", figure }));
  return (
    <Page
      title={t("nav.estimate")}
      lead={t("estimate.lead")}
      actions={<Button href={link(["setup", "estimate"])}>{t("estimate.inputs")}</Button>}
    >
      <Calculated of={estimate}>{(found) => <EstimateView estimate={found} traced={traced} />}</Calculated>
    </Page>
  );
}
