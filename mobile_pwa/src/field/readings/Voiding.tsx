/** Voiding a reading, and what has come of it. */
import { Ban } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button, Dialog, Notice, TextField } from "../../design";
import { StorageFailure } from "../forms/parts";
import type { Entry } from "../store/database";
import { canVoidAtOnce, undoVoid, voidEntry } from "../store/voiding";
import { syncNow } from "../sync/engine";
import { t } from "../text";
import { voidStateOf } from "./describe";

const MOST_CHARACTERS = 500;
const USUAL_REASONS = ["practice", "twice", "place"] as const;

function VoidDialog({ entry, onClose }: { entry: Entry; onClose: () => void }) {
  const [typed, setTyped] = useState("");
  const [isLacking, setLacking] = useState(false);
  const [failure, setFailure] = useState<unknown>();
  const isAtOnce = canVoidAtOnce(entry);
  function submit(event: Event) {
    event.preventDefault();
    // The server would refuse control characters, and the other requests with them.
    const reason = typed.replace(/[\p{Cc}\p{Cs}\s]+/gu, " ").trim();
    setLacking(!reason);
    if (reason) voidEntry(entry, reason).then(onClose).then(syncNow, setFailure);
  }
  return (
    <Dialog title={t("void.open")} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        <p>{t(isAtOnce ? "void.atOnceMeans" : "void.requestMeans")}</p>
        <div class="stack tight">
          {USUAL_REASONS.map((usual) => (
            <Button key={usual} onClick={() => setTyped(t(`void.reason.${usual}`))}>
              {t(`void.reason.${usual}`)}
            </Button>
          ))}
        </div>
        <TextField
          label={t("void.why")}
          name="reason"
          rows={2}
          maxLength={MOST_CHARACTERS}
          value={typed}
          error={isLacking && !typed.trim() ? t("void.needsReason") : undefined}
          onChange={setTyped}
        />
        {failure && <StorageFailure error={failure} />}
        <Button type="submit" variant="danger">
          {t(isAtOnce ? "void.atOnce" : "void.request")}
        </Button>
      </form>
    </Dialog>
  );
}

export function VoidButton({ entry }: { entry: Entry }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={Ban} onClick={() => setOpen(true)}>
        {t("void.open")}
      </Button>
      {isOpen && <VoidDialog entry={entry} onClose={() => setOpen(false)} />}
    </>
  );
}

export function VoidNotice({ entry }: { entry: Entry }) {
  const [failure, setFailure] = useState<unknown>();
  const { voiding } = entry;
  const state = voidStateOf(entry);
  if (!voiding || !state) return null;
  return (
    <>
      <Notice tone={state === "kept" ? "warning" : "info"} title={t(`void.${state}Means`)}>
        <p>{t("void.because", { reason: voiding.reason })}</p>
        {voiding.answer && <p>{t("void.answer", { answer: voiding.answer })}</p>}
        {state === "aside" && (
          <Button onClick={() => undoVoid(entry).then(syncNow, setFailure)}>{t("void.undo")}</Button>
        )}
      </Notice>
      {failure && <StorageFailure error={failure} />}
    </>
  );
}
