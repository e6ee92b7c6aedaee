import { Dialog } from "../../design";
import { reporting } from "../api/reporting";
import type { Advice, Period } from "../api/types";
import { Opens } from "../parts/actions";
import { type Bar, Bars } from "../parts/Bars";
import { signed, tonnes } from "../parts/format";
import { Card } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Pager, useSlices } from "../parts/paging";
import { useProject } from "../projects/current";
import { t } from "../text";

/** Loads apart from the result, since it takes a run of the calculation for each action. */
export function AdviceCard({ period }: { period: Period }) {
  const { id, etag } = useProject();
  const advice = useLoad(() => reporting.advice(id, period), [id, etag, period]);
  return (
    <Card title={t("advice")} lead={t("advice.lead")}>
      <Loaded of={advice}>{(found) => <Ranked {...found} />}</Loaded>
    </Card>
  );
}

function gainOf({ gain_tco2e, gain_tco2e_year, is_ceiling }: Advice["actions"][number]) {
  return (
    <span class="numeric nowrap">
      <strong>{t(is_ceiling ? "advice.atMost" : "advice.about", { tonnes: signed(gain_tco2e, 0) })}</strong>
      {gain_tco2e_year !== null && (
        <p class="muted small">{t("advice.aYear", { tonnes: signed(gain_tco2e_year, 0) })}</p>
      )}
    </span>
  );
}

function Ranked({ actions, losses, caveat }: Advice) {
  const pages = useSlices(actions, 3);
  const bars = losses.map(
    ({ title, lost_tco2e, is_ceiling }): Bar => ({
      label: title,
      to: lost_tco2e,
      text: `${is_ceiling ? "≤ " : ""}${tonnes(lost_tco2e)}`,
      tone: "loss",
    }),
  );
  return (
    <>
      {!actions.length && <p class="muted nothing">{t("advice.none")}</p>}
      <ol class="items">
        {pages.items.map((action) => (
          <li key={action.title} class="advice">
            <span>{action.title}</span>
            {gainOf(action)}
          </li>
        ))}
      </ol>
      <div class="row spread">
        {losses.length > 0 && (
          <Opens
            variant="quiet"
            class="inline"
            dialog={(close) => (
              <Dialog class="wide" title={t("advice.losses")} onClose={close}>
                <Bars bars={bars} />
                <p class="muted small">{caveat}</p>
              </Dialog>
            )}
          >
            {t("advice.losses")}
          </Opens>
        )}
        <Pager of={pages} />
      </div>
    </>
  );
}
