import { Badge } from "../../design";
import { columnUnit, formatNumber, formatSignificant } from "../../i18n";
import type { Pack, Reading } from "../pack";
import { t } from "../text";
import { fitOf, verdictOn } from "./fit";
import { Plot } from "./Plot";

const TONES = { short: "neutral", flat: "info", weak: "warning", good: "good" } as const;

/** A series' flux, its r² and its line. */
export function FitCard(props: { reading: Reading; limits: Pack["thresholds"]; spanS?: number }) {
  const { reading, limits, spanS = 1 } = props;
  const fit = fitOf(reading);
  const verdict = verdictOn(fit, limits);
  const flux = fit.fluxMgM2S === undefined ? "–" : formatSignificant(fit.fluxMgM2S);
  return (
    <figure class="card result stack tight">
      <figcaption class="row spread">
        <bdi dir="ltr">
          <strong data-figure="flux">{flux}</strong>{" "}
          <span class="unit">{columnUnit("ch4_flux_mg_m2_s")}</span>
        </bdi>
        <span>
          <span class="unit">{t("box.r2")}</span>{" "}
          <strong data-figure="r2">{fit.line ? formatNumber(fit.line.r2, 3) : "–"}</strong>
        </span>
        <Badge tone={TONES[verdict]}>
          {t(`box.${verdict}`, { have: fit.points.length, count: limits.chamber_min_points })}
        </Badge>
      </figcaption>
      <Plot fit={fit} spanS={spanS} />
    </figure>
  );
}
