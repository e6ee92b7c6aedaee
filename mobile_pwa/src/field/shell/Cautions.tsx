/** What stands between this phone and safe, offline work. */
import { Clock, KeyRound, RefreshCw, TriangleAlert } from "lucide-preact";
import { Button, Notice } from "../../design";
import { WhoRecords } from "../crew/WhoRecords";
import { clockDoubt, nowMs } from "../device/clock";
import { install, isIphoneBrowser, storageKept, update } from "../device/install";
import { enrolment } from "../store/state";
import { failures, isTokenPaused, isTokenRefused } from "../sync/engine";
import { lostCount } from "../sync/losses";
import { t } from "../text";
import { LanguageCaution } from "./Language";

function ClockWarning() {
  const doubt = clockDoubt(nowMs.value);
  if (!doubt) return null;
  return (
    <Notice tone="warning" icon={Clock} title={t("caution.clock")}>
      <p>{doubt}</p>
      <p>{t("caution.clockHelp")}</p>
    </Notice>
  );
}

function AccessWarning() {
  const failure = failures.value[enrolment.value?.projectId ?? ""];
  if (isTokenPaused(failure)) {
    return (
      <Notice tone="warning" icon={KeyRound} title={t("caution.paused")}>
        {t("caution.pausedHelp")}
      </Notice>
    );
  }
  if (!isTokenRefused(failure)) return null;
  return (
    <Notice tone="danger" icon={KeyRound} title={t("caution.token")}>
      {t("caution.tokenHelp")}
      <Button href="#/enrol">{t("enrol.again")}</Button>
    </Notice>
  );
}

/** On every tab. A form is left in peace, but for whose reading it will be. */
export function Banners({ isInForm }: { isInForm: boolean }) {
  if (isInForm) return <WhoRecords />;
  return (
    <>
      <WhoRecords />
      <LanguageCaution />
      {!isSecureContext && <Notice tone="warning">{t("caution.http")}</Notice>}
      <AccessWarning />
      {lostCount.value > 0 && (
        <Notice title={t("caution.lost", { count: lostCount.value })}>{t("caution.lostHelp")}</Notice>
      )}
      <ClockWarning />
      {update.value && (
        <Notice icon={RefreshCw} title={t("caution.update")}>
          <Button onClick={update.value}>{t("caution.updateNow")}</Button>
        </Notice>
      )}
    </>
  );
}

/** One line until it is opened: on many phones it never goes away. */
export function EvictionWarning({ isOpen }: { isOpen?: boolean }) {
  if (storageKept.value !== false) return null;
  return (
    <details class="fold caution" open={isOpen}>
      <summary>
        <TriangleAlert size={22} />
        {t("caution.evict")}
      </summary>
      <div class="stack tight">
        <p class="small">{t(isIphoneBrowser ? "caution.evictIphone" : "caution.evictHelp")}</p>
        {install.value && <Button onClick={install.value}>{t("phone.install")}</Button>}
      </div>
    </details>
  );
}
