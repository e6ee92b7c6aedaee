/** What technicians say they entered by mistake. */
import { Ban } from "lucide-preact";
import type { Capture } from "../../api";
import { Dialog, Notice, TextField } from "../../design";
import { capture } from "../api/capture";
import { Form, Opens } from "../parts/actions";
import { Pager, useSlices } from "../parts/paging";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { titleOf } from "../readings/describe";
import { ReadingTable } from "../readings/ReadingTable";
import { Effect, useEffectOf } from "../results/Effect";
import { t } from "../text";
import { useSending } from "./Settle";

const REQUESTS_A_PAGE = 10;

interface RequestProps {
  request: Capture["WaitingVoid"];
  onChanged: () => void;
}
type DialogProps = RequestProps & { onClose: () => void };

function useDecision(props: DialogProps) {
  const { id } = useProject();
  const { id: voidId, reading } = props.request;
  const sending = useSending(props);
  async function decide(action: "confirm" | "decline") {
    const answer = sending.reason.trim() || undefined;
    await sending.send(capture.decideVoid(id, voidId, { action, reading_id: reading.id, answer }));
    toast(t(action === "confirm" ? "void.confirmed" : "void.declined"));
    sending.close();
  }
  return { ...sending, decide };
}

function ConfirmDialog(props: DialogProps) {
  const { decide, close } = useDecision(props);
  const effect = useEffectOf({ mends: [{ action: "exclude", readings: [props.request.reading.id] }] }, []);
  return (
    <Dialog class="wide" title={t("void.confirm")} onClose={close}>
      <Form
        submit={t("void.confirm")}
        danger
        disabled={effect.busy}
        onSubmit={() => decide("confirm")}
        onCancel={close}
      >
        <p>{t("void.confirmMeans")}</p>
        <Effect of={effect} />
      </Form>
    </Dialog>
  );
}

function DeclineDialog(props: DialogProps) {
  const { decide, close, reason, setReason } = useDecision(props);
  return (
    <Dialog title={t("void.decline")} onClose={close}>
      <Form submit={t("void.declineSubmit")} onSubmit={() => decide("decline")} onCancel={close}>
        <TextField
          label={t("reason")}
          hint={t("void.declineHint")}
          rows={2}
          maxLength={500}
          required
          value={reason}
          onChange={setReason}
        />
      </Form>
    </Dialog>
  );
}

function VoidRequest(props: RequestProps) {
  const { canManage, siteTime } = useProject();
  const { reading, reading_id, author, received_at, reason } = props.request;
  const title = t("void.title", { reading: titleOf(reading) });
  return (
    <section class="card stack" aria-label={title}>
      <h2>{title}</h2>
      <p>
        {t("void.asked", { author, time: siteTime(received_at) })}{" "}
        <strong>
          <bdi class="lines">{reason}</bdi>
        </strong>
      </p>
      {reading.id !== reading_id && <Notice tone="warning">{t("void.changed")}</Notice>}
      <ReadingTable readings={[reading]} />
      <div class="row">
        {canManage && (
          <>
            <Opens
              variant="danger"
              icon={Ban}
              dialog={(close) => <ConfirmDialog {...props} onClose={close} />}
            >
              {t("void.confirm")}
            </Opens>
            <Opens dialog={(close) => <DeclineDialog {...props} onClose={close} />}>
              {t("void.decline")}
            </Opens>
          </>
        )}
        <span class="muted small">{t("void.counts")}</span>
      </div>
    </section>
  );
}

export function VoidRequests({
  voids,
  onChanged,
}: {
  voids: Capture["WaitingVoid"][];
  onChanged: () => void;
}) {
  const pages = useSlices(voids, REQUESTS_A_PAGE);
  return (
    <>
      {pages.items.map((request) => (
        <VoidRequest key={request.id} request={request} onChanged={onChanged} />
      ))}
      <Pager of={pages} />
    </>
  );
}
