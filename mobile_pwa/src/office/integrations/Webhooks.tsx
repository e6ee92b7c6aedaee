import { Webhook as WebhookIcon } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Reporting } from "../../api";
import { Badge, Button, CheckField, SelectField, TextField } from "../../design";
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
  "report.withdrawn": true,
  "round.complete": true,
  "finding.blocking": true,
};
const EVENTS = Object.keys(ALL_CHOSEN) as EventType[];

export function Webhooks() {
  const { id, link, siteTime } = useProject();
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
      <Opens
        variant="quiet"
        dialog={(close) => <NewSecret hook={hook} onMade={webhooks.reload} onClose={close} />}
      >
        {t("webhooks.rotate")}
      </Opens>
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
                cell: ({ enabled, old_secret_until: until }) => (
                  <>
                    <Badge tone={enabled ? "good" : "warning"}>
                      {t(enabled ? "standing.active" : "webhooks.disabled")}
                    </Badge>
                    {until && <p class="muted small">{t("webhooks.oldUntil", { time: siteTime(until) })}</p>}
                  </>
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

function eventsOf({ event_types: events = [] }: Webhook): string {
  return events.length === EVENTS.length ? t("all") : events.map((event) => t(`event.${event}`)).join(", ");
}

function secretOf({ secret }: Reporting["NewWebhook"]) {
  return <Secret label={t("webhooks.secret")} value={secret} hint={t("webhooks.secretHint")} />;
}

function NewSecret({ hook, ...dialog }: { hook: Webhook; onMade: () => void; onClose: () => void }) {
  const { id } = useProject();
  const [hours, setHours] = useState("24");
  return (
    <Reveals
      {...dialog}
      title={t("webhooks.rotate")}
      submit={t("webhooks.makeSecret")}
      make={() => reporting.rotateSecret(id, hook.id, { overlap_hours: Number(hours) })}
      reveal={secretOf}
    >
      <p>
        <code>{hook.url}</code>
      </p>
      <SelectField
        label={t("webhooks.overlap")}
        hint={t("webhooks.overlapHint")}
        value={hours}
        onChange={setHours}
        options={[
          { value: "24", label: t("webhooks.overlapDay") },
          { value: "168", label: t("webhooks.overlapWeek") },
          { value: "0", label: t("webhooks.overlapNone") },
        ]}
      />
    </Reveals>
  );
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
      reveal={secretOf}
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
