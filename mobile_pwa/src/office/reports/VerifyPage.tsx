/** The same check as `fluxledger verify`, on a PDF that someone has been sent. */
import { FileSearch, ShieldCheck } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Reporting } from "../../api";
import { Badge, Empty, Notice } from "../../design";
import { formatDate, formatPeriod } from "../../i18n";
import { reporting } from "../api/reporting";
import { FileButton, Refusal, useAction } from "../parts/actions";
import { TCO2E, tonnes } from "../parts/format";
import { Bullets, Card, Facts, Page } from "../parts/layout";
import { Waiting } from "../parts/loading";
import { t } from "../text";

type Verification = Reporting["Verification"];

const TONES = {
  passed: "good",
  failed: "danger",
  caution: "warning",
  partly: "warning",
  skipped: "neutral",
} as const;

export function VerifyPage() {
  const action = useAction();
  const [checked, setChecked] = useState<{ name: string; outcome: Verification }>();
  function check(file: File) {
    setChecked(undefined);
    return action.run(async () => setChecked({ name: file.name, outcome: await reporting.verify(file) }));
  }
  const choose = (
    <FileButton primary icon={FileSearch} accept="application/pdf" onFile={check}>
      {t("verify.choose")}
    </FileButton>
  );
  return (
    <Page title={t("nav.verify")} lead={t("verify.lead")} actions={checked && choose}>
      <Refusal error={action.error} />
      {checked ? (
        <Outcome {...checked} />
      ) : (
        <div class="card">
          <Empty icon={ShieldCheck} title={t("verify.title")}>
            <p>{t("verify.how")}</p>
            {choose}
            {action.busy && <Waiting label={t("verify.busy")} />}
          </Empty>
        </div>
      )}
    </Page>
  );
}

function Outcome({ name, outcome }: { name: string; outcome: Verification }) {
  const { verified, period, issue, reductions_tco2e: reductions, creditable_tco2e: credits } = outcome;
  const failed = outcome.checks.find(({ status }) => status === "failed");
  const unverified = failed ? "failed" : "partly";
  const verdict = verified ? "passed" : unverified;
  return (
    <>
      <Notice tone={TONES[verdict]} title={t(`verify.${verdict}`)}>
        <p>{name}</p>
        {failed?.code === "server" && <p>{failed.message}</p>}
        {outcome.by_todays_rules && <p>{t("verify.earlierRules")}</p>}
      </Notice>
      <Card title={outcome.project_name}>
        <Facts
          facts={[
            [t("methodology"), outcome.methodology],
            [t("period"), period && formatPeriod(period)],
            [t(issue.draft ? "life.draft" : "life.issued"), formatDate(issue.made_on)],
            [t("verify.reductions"), reductions != null && `${tonnes(reductions)} ${TCO2E}`],
            [t("verify.credits"), credits != null && tonnes(credits, 0)],
            [t("ledger.position"), outcome.ledger && tonnes(outcome.ledger.position, 0)],
            [t("madeBy"), outcome.made_by],
          ]}
        />
      </Card>
      <Card title={t("verify.checks")}>
        <ul class="items">
          {outcome.checks.map((check) => (
            <li key={check.code} class="stack">
              <p class="row">
                <Badge tone={TONES[check.status]}>{t(`check.${check.status}`)}</Badge>
                <strong>{check.title}</strong>
              </p>
              <p>{check.message}</p>
              <Bullets lines={check.differences} />
            </li>
          ))}
        </ul>
      </Card>
      {outcome.not_proven.length > 0 && (
        <Card title={t("verify.notProven")}>
          <Bullets lines={outcome.not_proven} />
        </Card>
      )}
    </>
  );
}
