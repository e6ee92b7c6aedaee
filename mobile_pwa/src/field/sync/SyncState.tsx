import { CloudCheck, CloudOff, RefreshCw, Smartphone, TriangleAlert } from "lucide-preact";
import { Button, Notice } from "../../design";
import { formatTime } from "../../i18n";
import { tally } from "../store/entries";
import { pack } from "../store/state";
import { t } from "../text";
import { failures, isTokenRefused, lastSyncedMs, online, syncing, syncNow } from "./engine";

function summary() {
  const { unsent, refused } = tally.value;
  if (refused)
    return { look: "attention", Icon: TriangleAlert, text: t("sync.attention", { count: refused }) };
  if (unsent && Object.values(failures.value).some(isTokenRefused)) {
    return { look: "attention", Icon: TriangleAlert, text: t("sync.unsent", { count: unsent }) };
  }
  if (unsent) return { look: "waiting", Icon: Smartphone, text: t("sync.unsent", { count: unsent }) };
  return { look: "sent", Icon: online.value ? CloudCheck : CloudOff, text: t("sync.allSent") };
}

/** In the bar of every screen. */
export function SyncPill() {
  const { look, Icon, text } = summary();
  return (
    <a class={`sync-pill ${look}`} href="#/readings">
      <span>
        {syncing.value && look === "waiting" ? <RefreshCw size={16} class="spin" /> : <Icon size={16} />}
        {text}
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
          {failure.message}
        </Notice>
      )}
    </>
  );
}
