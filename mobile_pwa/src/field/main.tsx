import { render } from "preact";
import { Button, Logo, Notice } from "../design";
import { unspoken } from "../i18n/en/field/unspoken";
import { App } from "./App";
import { askToKeepStorage, startInstalling } from "./device/install";
import { followPosition } from "./device/position";
import { startSpeaking } from "./language";
import { go, route } from "./route";
import { Guard } from "./shell/Guard";
import { enrolment, loadState, projectDrafts } from "./store/state";
import { startSyncing } from "./sync/engine";
import { causeText, t } from "./text";
import "./styles/shell.css";
import "./styles/rounds.css";
import "./styles/forms.css";

const RESUME_WITHIN_MS = 3_600_000;

/** A phone that killed the app mid-form starts it again at its first page. */
function resumeDraft(): void {
  // An open weighbridge ticket waits for its own truck, and the next one would be typed into it.
  const draft = projectDrafts.value.findLast(
    ({ form, replaces, measuredAtMs = 0 }) =>
      (replaces || !["delivery", "compost"].includes(form)) && Date.now() - measuredAtMs < RESUME_WITHIN_MS,
  );
  if (draft && !route.value) go(`/draft/${draft.id}`);
}

/** The window's own height stays the same under an iPhone's keypad, which would hide the Save button. */
function followKeypad(): void {
  const place = () => {
    const { height = innerHeight, offsetTop = 0, scale = 1 } = visualViewport ?? {};
    const coveredPx = scale > 1 ? 0 : Math.max(0, innerHeight - height - offsetTop);
    document.documentElement.style.setProperty("--keypad", `${coveredPx}px`);
  };
  visualViewport?.addEventListener("resize", place);
  visualViewport?.addEventListener("scroll", place);
}

function start(): void {
  resumeDraft();
  render(
    <Guard>
      <App />
    </Guard>,
    document.body,
  );
  followKeypad();
  startSyncing();
  // The browser asks the user about both, which makes sense only once the phone is enrolled.
  let hasAsked = false;
  enrolment.subscribe((phone) => {
    if (!phone || hasAsked) return;
    hasAsked = true;
    askToKeepStorage();
    followPosition();
  });
}

function showFailure(title: string, help: string, retry: string): void {
  render(
    <main class="welcome stack">
      <Logo />
      <Notice tone="danger" title={title}>
        {help}
      </Notice>
      <Button onClick={() => location.reload()}>{retry}</Button>
    </main>,
    document.body,
  );
}

startInstalling();
Promise.allSettled([startSpeaking(), loadState()]).then(([language, storage]) => {
  if (language.status === "rejected") showFailure(unspoken.title, unspoken.help, unspoken.retry);
  else if (storage.status === "fulfilled") start();
  else
    showFailure(
      t("storage.closed"),
      t("storage.closedHelp", { cause: causeText(storage.reason) }),
      t("retry"),
    );
});
