import { CloudCheck, CloudOff, PencilLine, RefreshCw, Smartphone, TriangleAlert } from "lucide-preact";
import { Button, Notice } from "../../design";
import { formatTime } from "../../i18n";
import { tally } from "../store/entries";
import { drafts, pack } from "../store/state";
import { refusalText, t } from "../text";
import { failures, isTokenRefused, lastSyncedMs, online, syncing, syncNow } from "./engine";
import "./sync.css";

function summary() {
  const { unsent, refused } = tally.value;
  const unsaved = drafts.value.length;
  const lines = unsent ? [t("sync.unsent", { count: unsent })] : [];
  if (refused) lines.unshift(t("sync.attention", { count: refused }));
  if (refused || (unsent && Object.values(failures.value).some(isTokenRefused))) {
    return { look: "attention", Icon: TriangleAlert, lines };
  }
  if (unsent) return { look: "waiting", Icon: Smartphone, lines };
  if (unsaved) return { look: "waiting", Icon: PencilLine, lines: [t("sync.unsaved", { count: unsaved })] };
  return { look: "sent", Icon: online.value ? CloudCheck : CloudOff, lines: [t("sync.allSent")] };
}

/** In the bar of every screen. */
export function SyncPill() {
  const { look, Icon, lines } = summary();
  const isSending = syncing.value && Icon === Smartphone;
  return (
    <a class={`sync-pill ${look}`} href="#/readings">
      <span>
        {lines.length === 1 && (isSending ? <RefreshCw size={16} class="spin" /> : <Icon size={16} />)}
        <span class="sync-lines">
          {lines.map((line) => (
            <span key={line}>{line}</span>
          ))}
        </span>
      </span>
    </a>
  );
}

function stateText(): string {
  if (syncing.value) return t("sync.running");
  if (!online.value) return t("sync.offline");
  if (!lastSyncedMs.value) return "";
  return t("sync.last", { time: formatTime(lastSyncedMs.value, pack.value?.site.timezone) });
}

export function SyncNow() {
  const failure = Object.values(failures.value).find((error) => !isTokenRefused(error));
  return (
    <>
      <div class="actions">
        <p class="grow muted small" role="status">
          {stateText()}
        </p>
        <Button icon={RefreshCw} onClick={syncNow}>
          {t("sync.now")}
        </Button>
      </div>
      {failure instanceof Error && online.value && (
        <Notice tone="warning" title={t("sync.failed")}>
          {refusalText(failure)}
        </Notice>
      )}
    </>
  );
}
