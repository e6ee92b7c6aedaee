import { ScanLine } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { Button, Logo, Notice, TextField } from "../../design";
import { isIphoneBrowser } from "../device/install";
import { go } from "../route";
import { followLink } from "../scan/links";
import { enrolment } from "../store/state";
import { enrol } from "../sync/enrol";
import { refusalText, t } from "../text";
import { LanguageCaution, LanguagePicker } from "./Language";

function Redeem({ code }: { code: string }) {
  // The code works once, and an iPhone's installed app can't see what Safari has stored.
  const [state, setState] = useState<"asking" | "working" | Error>(isIphoneBrowser ? "asking" : "working");
  useEffect(() => {
    if (state === "working") enrol(code).then(() => go("/", { replace: true }), setState);
  }, [state, code]);
  if (state === "working") return <p role="status">{t("enrol.working")}</p>;
  const isAsking = state === "asking";
  return (
    <Notice tone={isAsking ? "info" : "danger"} title={t(isAsking ? "enrol.iphone" : "enrol.failed")}>
      <p>{isAsking ? t("enrol.iphoneHelp") : refusalText(state)}</p>
      <Button onClick={() => setState("working")}>{t(isAsking ? "enrol.inSafari" : "retry")}</Button>
    </Notice>
  );
}

function PasteLink() {
  const [link, setLink] = useState("");
  const [error, setError] = useState<string>();
  function submit(event: Event) {
    event.preventDefault();
    setError(followLink(/^[\w-]+$/.test(link.trim()) ? `${location.origin}/#enrol=${link.trim()}` : link));
  }
  return (
    <form class="stack tight" onSubmit={submit}>
      <TextField label={t("enrol.paste")} value={link} onChange={setLink} error={error} autocomplete="off" />
      <Button type="submit">{t("enrol.submit")}</Button>
    </form>
  );
}

export function EnrolScreen({ code }: { code?: string }) {
  return (
    <main class="welcome stack">
      <Logo />
      <h1>{t("enrol.title")}</h1>
      <LanguagePicker />
      <LanguageCaution />
      <p>{t("enrol.help")}</p>
      {!isSecureContext && <Notice tone="warning">{t("caution.http")}</Notice>}
      {code && <Redeem key={code} code={code} />}
      <Button variant="primary" icon={ScanLine} href="#/scan">
        {t("enrol.scan")}
      </Button>
      <PasteLink />
      <p class="muted small">{t(enrolment.value ? "enrol.keepsQueue" : "enrol.evicted")}</p>
      <Button variant="quiet" href={enrolment.value ? "#/" : "/office/"}>
        {t(enrolment.value ? "back" : "enrol.office")}
      </Button>
    </main>
  );
}
