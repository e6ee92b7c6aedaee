/** A short word on what just happened. Bad news stays until it is closed. */
import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import { Button, Notice } from "../../design";
import { common } from "../../i18n";

const SHOWN_MS = 5_000;
const shown = signal<{ text: string; tone: "good" | "danger" } | null>(null);

export function toast(text: string, tone: "good" | "danger" = "good"): void {
  const message = { text, tone };
  shown.value = message;
  if (tone === "good") setTimeout(() => shown.value === message && dismiss(), SHOWN_MS);
}

function dismiss(): void {
  shown.value = null;
}

export function Toasts() {
  const message = shown.value;
  return (
    <div class="toasts" aria-live="polite">
      {message && (
        <Notice tone={message.tone}>
          <div class="toast">
            <span>{message.text}</span>
            <Button variant="quiet" icon={X} label={common("close")} onClick={dismiss} />
          </div>
        </Notice>
      )}
    </div>
  );
}
