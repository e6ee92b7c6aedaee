import { Webhook as WebhookIcon } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Reporting } from "../../api";
import { Badge, Button, CheckField, TextField } from "../../design";
import { reporting } from "../api/reporting";
import { ActionButton, Confirms, Opens } from "../parts/actions";
import { Card } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Reveals, Secret } from "../parts/Secret";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { t } from "../text";

type Webhook = Reporting["Webhook"];
type EventType = Webhook["events"][number];

/** A record, so that the type check fails when the API gains an event. */
const ALL_CHOSEN: Record<EventType, boolean> = {
  "report.ready": true,
  "report.failed": true,
  "report.affected": true,
  "report.superseded": true,
  "round.complete": true,
  "finding.blocking": true,
};
const EVENTS = Object.keys(ALL_CHOSEN) as EventType[];

export function Webhooks() {
  const { id, link } = useProject();
  const webhooks = useLoad(() => reporting.webhooks(id), [id]);
  const add = (
    <Opens icon={WebhookIcon} dialog={(close) => <NewWebhook onMade={webhooks.reload} onClose={close} />}>
      {t("webhooks.new")}
    </Opens>
  );
  const buttons = (hook: Webhook) => (
    <>
      <Button variant="quiet" href={link(["integrations", hook.id])}>
        {t("deliveries")}
      </Button>
      {!hook.enabled && (
        <ActionButton
          variant="quiet"
          action={() => reporting.enableWebhook(id, hook.id).then(webhooks.reload)}
        >
          {t("webhooks.enable")}
        </ActionButton>
      )}
      <Confirms
        verb={t("remove")}
        title={t("webhooks.remove")}
        consequence={t("webhooks.removeMeans", { url: hook.url })}
        action={() => reporting.removeWebhook(id, hook.id).then(webhooks.reload)}
      />
    </>
  );
  return (
    <Card title={t("webhooks")} lead={t("webhooks.lead")} actions={add}>
      <Loaded of={webhooks}>
        {({ items }) => (
          <Table
            label={t("webhooks")}
            rows={items}
            empty={t("webhooks.none")}
            columns={[
              {
                head: t("webhooks.url"),
                cell: (hook) => (
                  <>
                    <code>{hook.url}</code>
                    <p class="muted small">{hook.description}</p>
                  </>
                ),
              },
              { head: t("webhooks.events"), cell: eventsOf },
              {
                head: t("status"),
                cell: ({ enabled }) => (
                  <Badge tone={enabled ? "good" : "warning"}>
                    {t(enabled ? "standing.active" : "webhooks.disabled")}
                  </Badge>
                ),
              },
              { cell: buttons },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}

function eventsOf({ events }: Webhook): string {
  return events.length === EVENTS.length ? t("all") : events.map((event) => t(`event.${event}`)).join(", ");
}

function NewWebhook(dialog: { onMade: () => void; onClose: () => void }) {
  const { id } = useProject();
  const [url, setUrl] = useState("");
  const [description, setDescription] = useState("");
  const [chosen, setChosen] = useState(ALL_CHOSEN);
  const events = EVENTS.filter((event) => chosen[event]);
  return (
    <Reveals
      {...dialog}
      title={t("webhooks.new")}
      submit={t("webhooks.make")}
      disabled={!events.length}
      make={() => reporting.createWebhook(id, { url, events, description: description || null })}
      reveal={({ secret }) => (
        <Secret label={t("webhooks.secret")} value={secret} hint={t("webhooks.secretHint")} />
      )}
    >
      <TextField label={t("webhooks.url")} type="url" required value={url} onChange={setUrl} />
      <TextField label={t("webhooks.description")} value={description} onChange={setDescription} />
      <fieldset>
        <legend>
          <strong>{t("webhooks.events")}</strong>
        </legend>
        {EVENTS.map((event) => (
          <CheckField
            key={event}
            label={t(`event.${event}`)}
            checked={chosen[event]}
            onChange={(on) => setChosen({ ...chosen, [event]: on })}
          />
        ))}
      </fieldset>
    </Reveals>
  );
}
