import { reporting } from "../api/reporting";
import type { Advice, Period } from "../api/types";
import { Bars } from "../parts/Bars";
import { signed, TCO2E, tonnes } from "../parts/format";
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

function Ranked({ actions, losses }: Advice) {
  const pages = useSlices(actions, 4);
  return (
    <>
      {!actions.length && <p class="muted nothing">{t("advice.none")}</p>}
      <ol class="items">
        {pages.items.map((action) => (
          <li key={action.title} class="advice">
            <span>{action.title}</span>
            <span class="numeric">
              <strong>{`${signed(action.gain_tco2e, 0)} ${TCO2E}`}</strong>
            </span>
          </li>
        ))}
      </ol>
      <Pager of={pages} />
      {losses.length > 0 && (
        <details>
          <summary>{t("advice.losses")}</summary>
          <Bars
            bars={losses.map((loss) => ({
              label: loss.title,
              to: loss.tco2e,
              text: tonnes(loss.tco2e),
              tone: "loss",
            }))}
          />
        </details>
      )}
    </>
  );
}
