import { RefreshCw } from "lucide-preact";
import type { Reporting } from "../../api";
import { Badge, Button, Dialog } from "../../design";
import { reporting } from "../api/reporting";
import { ActionButton, Opens } from "../parts/actions";
import { Json } from "../parts/Json";
import { Facts, Page } from "../parts/layout";
import { Loaded, usePolling } from "../parts/loading";
import { Pager, usePages } from "../parts/paging";
import { Table } from "../parts/Table";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { t } from "../text";

type Delivery = Reporting["Delivery"];

const TONES = { pending: "warning", delivered: "good", failed: "danger" } as const;

/** The log gives a withdrawal another type than was sent, for the sake of earlier clients. */
const sentEvent = ({ event, event_type }: Delivery) => ({ ...event, type: event_type ?? event.type });

const answerTo = (attempt?: Reporting["Attempt"]) =>
  attempt?.error ?? (attempt && `HTTP ${attempt.status_code}`);

export function Deliveries({ webhookId }: { webhookId: string }) {
  const { id, link, siteTime } = useProject();
  const log = usePages((after) => reporting.deliveries(id, webhookId, after), [id, webhookId]);
  usePolling(log, !!log.data?.items.some(({ status }) => status === "pending"), 3_000);

  async function replay(delivery: Delivery) {
    await reporting.replay(id, webhookId, delivery.id);
    toast(t("deliveries.replayed"));
    log.reload();
  }
  const buttons = (delivery: Delivery) => (
    <>
      <Opens variant="quiet" dialog={(close) => <Details delivery={delivery} onClose={close} />}>
        {t("details")}
      </Opens>
      <ActionButton variant="quiet" action={() => replay(delivery)}>
        {t("deliveries.replay")}
      </ActionButton>
    </>
  );
  return (
    <Page
      title={t("deliveries")}
      lead={t("deliveries.lead")}
      back={{ href: link(["integrations"]), label: t("nav.integrations") }}
      actions={
        <Button icon={RefreshCw} onClick={log.reload}>
          {t("refresh")}
        </Button>
      }
    >
      <div class="card stack">
        <Loaded of={log}>
          {({ items }) => (
            <Table
              label={t("deliveries")}
              rows={items}
              empty={t("deliveries.none")}
              columns={[
                { head: t("when"), cell: ({ event }) => siteTime(event.timestamp) },
                { head: t("what"), cell: (delivery) => t(`event.${sentEvent(delivery).type}`) },
                {
                  head: t("status"),
                  cell: ({ status }) => <Badge tone={TONES[status]}>{t(`delivery.${status}`)}</Badge>,
                },
                { head: t("deliveries.attempts"), numeric: true, cell: ({ attempts }) => attempts.length },
                { head: t("deliveries.answer"), cell: ({ attempts }) => answerTo(attempts.at(-1)) },
                { cell: buttons },
              ]}
            />
          )}
        </Loaded>
        <Pager of={log} />
      </div>
    </Page>
  );
}

function Details({ delivery, onClose }: { delivery: Delivery; onClose: () => void }) {
  const { siteTime } = useProject();
  const { id, attempts, next_attempt_at: next } = delivery;
  const event = sentEvent(delivery);
  return (
    <Dialog class="wide" title={t(`event.${event.type}`)} onClose={onClose}>
      <Facts
        facts={[
          ["webhook-id", <code key="id">{id}</code>],
          [t("deliveries.next"), next && siteTime(next)],
        ]}
      />
      <Table
        label={t("deliveries.attempts")}
        rows={attempts}
        columns={[
          { head: t("when"), cell: (attempt) => siteTime(attempt.at) },
          { head: t("deliveries.answer"), cell: answerTo },
        ]}
      />
      <Json label={t("deliveries.body")} value={event} />
    </Dialog>
  );
}
