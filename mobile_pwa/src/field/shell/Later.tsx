import type { ComponentType } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Button, Notice } from "../../design";
import { common } from "../../i18n";
import { t } from "../text";
import { Screen } from "./Screen";

/** A screen whose code is fetched when it is first shown. The service worker has it ready for offline use. */
export function loadedLater<Props extends object>(load: () => Promise<{ default: ComponentType<Props> }>) {
  let Loaded: ComponentType<Props> | undefined;
  return (props: Props) => {
    const [state, setState] = useState<"loading" | "loaded" | "failed">("loading");
    useEffect(() => {
      load().then(
        (module) => {
          Loaded = module.default;
          setState("loaded");
        },
        () => setState("failed"),
      );
    }, []);
    if (Loaded) return <Loaded {...props} />;
    return (
      <Screen back="/">
        {state === "failed" ? (
          <Notice tone="warning" title={t("later.failed")}>
            <Button onClick={() => location.reload()}>{t("retry")}</Button>
          </Notice>
        ) : (
          <p role="status">{common("loading")}</p>
        )}
      </Screen>
    );
  };
}
