/** Screens whose code is fetched behind the first one. */
import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { useEffect } from "preact/hooks";
import { Button, Logo, Notice } from "../../design";
import { common } from "../../i18n";
import { route } from "../route";
import { t } from "../text";

const loaders: (() => Promise<void>)[] = [];

/**
 * One after another, and also those that a loaded screen adds. From then on the app is whole in memory:
 * it needs no service worker to go offline, and no new version can take a part of it away.
 */
export async function loadTheRest(): Promise<void> {
  for (const load of loaders) await load();
}

/**
 * A browser remembers a failed import until the page is loaded again. Where the page is out of reach too,
 * that would put the browser's error page in place of an app that still works.
 */
export async function reloadIfReachable(): Promise<void> {
  const page = await fetch("/").catch(() => undefined);
  if (page?.ok) location.reload();
}

function Missing({ isWorthRetrying }: { isWorthRetrying: boolean }) {
  useEffect(() => {
    if (isWorthRetrying) reloadIfReachable();
    addEventListener("online", reloadIfReachable);
    return () => removeEventListener("online", reloadIfReachable);
  }, []);
  return (
    <Notice tone="warning" title={t("later.failed")}>
      <Button onClick={reloadIfReachable}>{t("retry")}</Button>
    </Notice>
  );
}

export function loadedLater<Props extends object>(load: () => Promise<{ default: ComponentType<Props> }>) {
  const state = signal<{ Loaded?: ComponentType<Props>; failedAt?: string }>({});
  let loading: Promise<void> | undefined;

  function loadOnce(): Promise<void> {
    loading ??= load()
      .then(
        (module) => ({ Loaded: module.default }),
        () => ({ failedAt: route.peek() }),
      )
      .then((outcome) => {
        state.value = outcome;
      });
    return loading;
  }
  loaders.push(loadOnce);

  return (props: Props) => {
    useEffect(() => void loadOnce(), []);
    const { Loaded, failedAt } = state.value;
    if (Loaded) return <Loaded {...props} />;
    return (
      <main class={failedAt === undefined ? "welcome stack awaited" : "welcome stack"}>
        <Logo />
        {failedAt === undefined ? (
          <p role="status">{common("loading")}</p>
        ) : (
          // Unasked only if it failed behind another screen, so that reloads can't follow each other for ever.
          <Missing isWorthRetrying={failedAt !== route.peek()} />
        )}
        {route.value.length > 1 && <Button href="#/">{t("back")}</Button>}
      </main>
    );
  };
}
