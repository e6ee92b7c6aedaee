import { BookOpen } from "lucide-preact";
import { Button } from "../../design";
import { Tokens } from "../accounts/Tokens";
import { Page } from "../parts/layout";
import { useProject } from "../projects/current";
import { t } from "../text";
import { Deliveries } from "./Deliveries";
import { Webhooks } from "./Webhooks";

export function IntegrationsPage({ item }: { item?: string }) {
  const { id } = useProject();
  if (item) return <Deliveries webhookId={item} />;
  const reference = (
    <Button icon={BookOpen} href="/docs/">
      {t("integrations.reference")}
    </Button>
  );
  return (
    <Page title={t("nav.integrations")} lead={t("integrations.lead")} actions={reference}>
      <Webhooks />
      <Tokens projectId={id} />
    </Page>
  );
}
