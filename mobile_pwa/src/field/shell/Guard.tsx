import type { ComponentChildren } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import { Button, Logo, Notice } from "../../design";
import { route } from "../route";
import { causeText, t } from "../text";

/** A screen that can't be drawn says so, and leads to the queue, which goes on being sent behind it. */
export function Guard({ children }: { children: ComponentChildren }) {
  const [error, reset] = useErrorBoundary((caught) => console.error(caught));
  // Only on leaving a failed screen: on arriving at one, it would clear the error before it is shown.
  useEffect(() => error && reset(), [route.value]);
  if (!error) return children;
  return (
    <main class="welcome stack">
      <Logo />
      <Notice tone="danger" title={t("broken")}>
        {t("broken.help", { cause: causeText(error) })}
      </Notice>
      <Button href="#/readings">{t("tab.readings")}</Button>
      <Button onClick={() => location.reload()}>{t("retry")}</Button>
    </main>
  );
}
