/** One reading, with all that stands behind it: its author, photos, certificates and history. */
import { Pencil } from "lucide-preact";
import type { Capture } from "../../api";
import { Notice } from "../../design";
import { columnName, locale } from "../../i18n";
import { capture } from "../api/capture";
import type { StoredReading } from "../api/types";
import { asObject } from "../forms/json";
import { Opens } from "../parts/actions";
import { tonnes } from "../parts/format";
import { Card, type Fact, Facts, Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { ConfirmButton, ExcludeButton } from "../review/Settle";
import { LimitNotice } from "../setup/limits";
import { go } from "../shell/router";
import { t } from "../text";
import { Correct } from "./amend";
import { Changes } from "./Changes";
import { flagName, isWaitingWell, measuredColumns, timeOf, titleOf, valueText } from "./describe";
import { Certificates, Neighbours, Photos, Series, Whereabouts } from "./evidence";
import { UnmappedWell } from "./UnmappedWell";

type History = Capture["ReadingHistory"];

export function ReadingPage({ readingId }: { readingId: string }) {
  const { id, link, canManage, siteTime } = useProject();
  const load = useLoad(() => capture.reading(id, readingId), [id, readingId]);
  const reading = load.data?.reading;
  const newest = load.data?.history.findLast((event) => event.reading)?.reading;
  const isNewest = newest?.id === reading?.id;
  const confirmed = load.data?.confirmed[readingId];
  const settling = { parts: [{ kind: reading?.kind, ids: [readingId] }], onChanged: load.reload };
  const open = (versionId: string) => go(link(["readings", versionId]), { replace: true });
  async function openNewest() {
    const { history } = await capture.reading(id, readingId);
    const newestId = history.findLast((event) => event.reading)?.reading?.id ?? readingId;
    if (newestId === readingId) await load.reload();
    else open(newestId);
  }
  const actions = canManage && reading && isNewest && (
    <>
      <Opens
        icon={Pencil}
        dialog={(close) => <Correct reading={reading} onSaved={open} onStale={load.reload} onClose={close} />}
      >
        {t(reading.status === "excluded" ? "amend.restore" : "amend.correct")}
      </Opens>
      {reading.status === "counted" && reading.flags.length > 0 && !confirmed && (
        <ConfirmButton {...settling} />
      )}
      {reading.status === "counted" && !isWaitingWell(reading) && <ExcludeButton {...settling} />}
    </>
  );
  return (
    <Page
      title={reading ? titleOf(reading) : t("reading")}
      lead={reading && timeOf(reading)}
      back={{ href: link(["readings"]), label: t("nav.readings") }}
      actions={actions}
    >
      <Loaded of={load}>
        {({ reading, history, missing_photos }) => (
          <>
            {reading.status !== "counted" && (
              <Notice tone="neutral" title={t(`reading.is.${reading.status}`)}>
                {newest && !isNewest && <a href={link(["readings", newest.id])}>{t("reading.openNewest")}</a>}
              </Notice>
            )}
            {confirmed && (
              <Notice tone="good" title={`${t("reading.confirmed", confirmed)}, ${siteTime(confirmed.at)}`}>
                <p class="lines">{t("findings.reason", confirmed)}</p>
              </Notice>
            )}
            <LimitNotice reading={reading} />
            {reading.flags.map((flag) => (
              <Notice key={flag} tone={confirmed ? "neutral" : "warning"} title={flagName(flag)}>
                {t(`flag.${flag}.means`)}
              </Notice>
            ))}
            <UnmappedWell reading={reading} onSettled={openNewest} />
            {reading.kind === "unmeasured" && <Notice tone="neutral">{t("unmeasured.means")}</Notice>}
            <Values reading={reading} />
            {reading.flags.includes("outlier") && <Neighbours reading={reading} />}
            <Photos reading={reading} missing={missing_photos} />
            <div class="columns">
              <Series reading={reading} />
              <Whereabouts reading={reading} />
              <Certificates reading={reading} />
              <Events history={history} confirmed={load.data?.confirmed} shownId={reading.id} />
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Values({ reading }: { reading: StoredReading }) {
  const { project, link, siteTime } = useProject();
  const { note, ...measured } = measuredColumns(reading);
  const entered = asObject(reading.entered);
  const facts = Object.entries(measured).map(([column, value]): Fact => {
    const text = valueText(column, value, project.timezone);
    return [
      columnName(column),
      entered[column] ? t("reading.entered", { text, entered: String(entered[column]) }) : text,
    ];
  });
  const skewS = reading.clock_skew_s;
  return (
    <Card title={t("reading.values")}>
      <Facts facts={facts} />
      {!!note && <Facts wide facts={[[columnName("note"), String(note)]]} />}
      <hr />
      <Facts
        facts={[
          [t("reading.author"), reading.author],
          [t("reading.received"), siteTime(reading.received_at)],
          [
            t("reading.clock"),
            !!skewS &&
              t(skewS > 0 ? "reading.clockAhead" : "reading.clockBehind", {
                span: spanText(Math.abs(skewS)),
              }),
          ],
          [t("ledger.position"), tonnes(reading.ledger_position, 0)],
          [
            t("round"),
            !!reading.round_id && (
              <a href={link(["rounds", String(reading.round_id)])}>{t("reading.openRound")}</a>
            ),
          ],
          [
            t("reading.well"),
            !!reading.well && <a href={link(["wells", String(reading.well)])}>{t("reading.openWell")}</a>,
          ],
        ]}
      />
    </Card>
  );
}

function spanText(seconds: number): string {
  const units = [
    ["day", 86_400],
    ["hour", 3_600],
    ["minute", 60],
  ] as const;
  const [unit, size] = units.find(([, size]) => seconds >= 2 * size) ?? ["second", 1];
  return new Intl.NumberFormat(locale, { style: "unit", unit, unitDisplay: "long" }).format(
    Math.round(seconds / size),
  );
}

function Events({
  history,
  confirmed,
  shownId,
}: {
  history: History["history"];
  confirmed?: History["confirmed"];
  shownId: string;
}) {
  const { link, siteTime } = useProject();
  return (
    <Card title={t("nav.history")}>
      <ol class="items">
        {history.map(({ action, author, at, reason, reading, ledger_position }, index) => {
          const before = history.slice(0, index).findLast((event) => event.reading)?.reading;
          const word = reading && confirmed?.[reading.id];
          return (
            <li key={ledger_position} class="stack">
              <p class="row spread">
                <strong>{t(`reading.${action}`, { author })}</strong>
                <span class="muted small">{siteTime(at)}</span>
              </p>
              {reason && <p class="lines">{t("findings.reason", { reason })}</p>}
              {before && reading && <Changes before={before} after={reading} />}
              {word && (
                <p class="lines">{`${t("reading.confirmed", word)}. ${t("findings.reason", word)}`}</p>
              )}
              {reading && reading.id !== shownId && (
                <a class="small" href={link(["readings", reading.id])}>
                  {t("reading.openVersion")}
                </a>
              )}
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
