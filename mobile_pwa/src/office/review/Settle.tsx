/** The buttons that settle a selection, and their dialogs. Each takes one reason for all of it. */
import { Ban, CalendarSync, Check, Ruler, Wrench } from "lucide-preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { Dialog, Notice } from "../../design";
import { columnName } from "../../i18n";
import { capture } from "../api/capture";
import { Form, FormDialog, type FormProps, Opens } from "../parts/actions";
import { figure } from "../parts/format";
import { Bullets } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { Reason } from "../readings/amend";
import { Effect, useEffectOf } from "../results/Effect";
import { t } from "../text";
import { ChooseUnit, ChooseYear } from "./choose";
import { loadQueue, recount } from "./queue";
import { figuresOf, idsOf, likelyMends, type Mend, type Part } from "./selection";

interface SettleProps {
  parts: Part[];
  /** Also after a refusal, since someone else may have come first. */
  onChanged: () => void;
}
type DialogProps = SettleProps & { onClose: () => void };

export function Settle(props: SettleProps) {
  const likely = likelyMends(props.parts);
  const [only] = likely.length === 1 ? likely : [];
  const isRepeat = only?.action === "exclude";
  const hasReadings = props.parts.every(({ ids }) => ids.length);
  return (
    <>
      {likely.length > 0 && !isRepeat && (
        <Opens
          variant="primary"
          icon={Wrench}
          dialog={(close) => (
            <MendDialog {...props} title={t("settle.likely")} mends={likely} onClose={close} />
          )}
        >
          {only ? mendName(only) : t("settle.likely")}
        </Opens>
      )}
      <ConfirmButton {...props} />
      {hasReadings && (
        <>
          <Opens
            icon={Ruler}
            dialog={(close) => (
              <MendDialog {...props} title={t("settle.unit")} choose={ChooseUnit} onClose={close} />
            )}
          >
            {t("settle.unit")}
          </Opens>
          <Opens
            icon={CalendarSync}
            dialog={(close) => (
              <MendDialog {...props} title={t("settle.year")} choose={ChooseYear} onClose={close} />
            )}
          >
            {t("settle.year")}
          </Opens>
          <ExcludeButton {...props} isLikely={isRepeat} />
        </>
      )}
    </>
  );
}

export function ConfirmButton(props: SettleProps) {
  return (
    <Opens icon={Check} dialog={(close) => <ConfirmDialog {...props} onClose={close} />}>
      {t("settle.confirm")}
    </Opens>
  );
}

export function ExcludeButton({ isLikely, ...props }: SettleProps & { isLikely?: boolean }) {
  const exclusion = (): Mend => ({ action: "exclude", readings: idsOf(props.parts) });
  return (
    <Opens
      variant={isLikely ? "primary" : "danger"}
      icon={Ban}
      dialog={(close) => (
        <MendDialog {...props} title={t("amend.exclude")} mends={[exclusion()]} onClose={close} />
      )}
    >
      {t("amend.exclude")}
    </Opens>
  );
}

function mendName({ action, unit, factor, years }: Mend): string {
  if (action === "exclude") return t("amend.exclude");
  if (years) return t(years > 0 ? "mend.later" : "mend.earlier", { count: Math.abs(years) });
  if (unit) return t("mend.unit", { unit });
  const by = factor ?? 1;
  return by < 1 ? t("mend.divide", { by: figure(1 / by) }) : t("mend.multiply", { by: figure(by) });
}

function mendLine(mend: Mend): string {
  const slots = { mend: mendName(mend), count: mend.readings.length };
  return mend.field ? t("mend.ofField", { ...slots, field: columnName(mend.field) }) : t("mend.of", slots);
}

/** The page behind is told only as the dialog closes, or it would take the dialog and its refusal away. */
export function useSending({ onChanged, onClose }: Omit<DialogProps, "parts">) {
  const { id } = useProject();
  const [reason, setReason] = useState("");
  const wasSent = useRef(false);
  return {
    reason,
    setReason,
    send<T>(request: Promise<T>): Promise<T> {
      wasSent.current = true;
      return request;
    },
    close() {
      onClose();
      if (!wasSent.current) return;
      recount(id);
      onChanged();
    },
  };
}

function MendDialog(props: DialogProps & { title: string; mends?: Mend[]; choose?: typeof ChooseUnit }) {
  const { id } = useProject();
  const { title, parts, choose: Choose } = props;
  const [mends, setMends] = useState(props.mends);
  const { reason, setReason, send, close } = useSending(props);
  async function save(chosen: Mend[]) {
    const { corrected, excluded } = await send(capture.mend(id, { mends: chosen, reason }));
    const told = [
      corrected && t("settle.corrected", { count: corrected }),
      excluded && t("settle.excluded", { count: excluded }),
    ];
    toast(told.filter(Boolean).join(" ") || t("settle.already"));
    close();
  }
  return (
    <Dialog class="wide" title={title} onClose={close}>
      {/* Only hidden, so that going back finds the choice as it was. */}
      {Choose && (
        <div hidden={!!mends}>
          <Choose parts={parts} onChosen={(mend) => setMends([mend])} onCancel={close} />
        </div>
      )}
      {mends && (
        <MendForm
          mends={mends}
          onSubmit={() => save(mends)}
          cancel={Choose && t("back")}
          onCancel={Choose ? () => setMends(undefined) : close}
        >
          <Reason value={reason} onChange={setReason} />
        </MendForm>
      )}
    </Dialog>
  );
}

function MendForm({ mends, children, ...form }: Omit<FormProps, "submit"> & { mends: Mend[] }) {
  const effect = useEffectOf({ mends }, []);
  const count = useMemo(() => new Set(mends.flatMap(({ readings }) => readings)).size, [mends]);
  const excludes = mends.every(({ action }) => action === "exclude");
  return (
    <Form
      {...form}
      submit={t(excludes ? "settle.excludeSubmit" : "settle.mendSubmit", { count })}
      danger={excludes}
      disabled={!effect.data}
    >
      <Bullets lines={mends.map(mendLine)} />
      <Effect of={effect} />
      {children}
    </Form>
  );
}

const DOUBTS_SHOWN = 3;

/** Whoever confirms a thousand flags must see the one slip among them. */
function Doubts({ readings, findings }: { readings: string[]; findings: string[] }) {
  const { id } = useProject();
  const load = useLoad(async () => {
    const { items, unknown } = await loadQueue(id);
    const named = new Set([...readings, ...findings]);
    const among = items.filter(({ key, ids }) => named.has(key) || ids.some((each) => named.has(each)));
    return { messages: among.flatMap(({ finding }) => finding?.message ?? []), unknown };
  });
  return (
    <Loaded of={load}>
      {({ messages, unknown }) =>
        unknown ? (
          <Notice tone="warning">{t("settle.unchecked")}</Notice>
        ) : (
          messages.length > 0 && (
            <Notice tone="warning" title={t("settle.doubts", { count: messages.length })}>
              <Bullets lines={messages.slice(0, DOUBTS_SHOWN)} />
            </Notice>
          )
        )
      }
    </Loaded>
  );
}

function ConfirmDialog(props: DialogProps) {
  const { id, reload } = useProject();
  const { reason, setReason, send, close } = useSending(props);
  const [readings, findings] = [idsOf(props.parts), figuresOf(props.parts)];
  async function confirm() {
    const { confirmed } = await send(capture.confirm(id, { readings, findings, reason }));
    toast(t(confirmed ? "settle.confirmed" : "settle.already"));
    // A confirmation is a new version of the project, which the set-up has to name when it saves.
    reload();
  }
  const what = [
    readings.length && t("settle.readingsRight", { count: readings.length }),
    findings.length && t("settle.figuresRight", { count: findings.length }),
  ];
  return (
    <FormDialog
      title={t("settle.confirm")}
      submit={t("settle.confirmSubmit")}
      onSubmit={confirm}
      onClose={close}
    >
      <Notice title={what.filter(Boolean).join(" ")}>{t("settle.confirmMeans")}</Notice>
      <Doubts readings={readings} findings={findings} />
      <Reason value={reason} hint={t("settle.confirmHint")} onChange={setReason} />
    </FormDialog>
  );
}
