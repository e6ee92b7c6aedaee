import { formatNumber, formatSignificant } from "../../i18n";
import { t } from "../text";
import type { Fit } from "./fit";

const [WIDTH, HEIGHT] = [340, 130];
const [LEFT, RIGHT, TOP, BOTTOM] = [52, WIDTH - 10, 10, HEIGHT - 22];

/** The points and their line. The time axis spans at least `spanS`, so that it holds still as they come. */
export function Plot({ fit: { points, line }, spanS }: { fit: Fit; spanS: number }) {
  const lastS = Math.max(0, ...points.map(([s]) => s));
  const endS = Math.max(spanS, lastS);
  const ends = line ? [0, lastS].map((s) => line.interceptPpm + line.slopePpmS * s) : [];
  const all = [...points.map(([, ppm]) => ppm), ...ends];
  const [low, high] = [Math.min(...all), Math.max(...all)];
  const x = (s: number) => LEFT + (s / endS) * (RIGHT - LEFT);
  const y = (ppm: number) => BOTTOM - 6 - (high > low ? (ppm - low) / (high - low) : 0) * (BOTTOM - TOP - 6);
  return (
    <svg class="plot" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={t("box.plot")}>
      <path class="axis" d={`M${LEFT - 6} ${TOP - 6}V${BOTTOM}H${RIGHT}`} />
      {points.length > 0 &&
        [...new Set([low, high])].map((ppm) => (
          <text key={ppm} x={LEFT - 10} y={y(ppm) + 4}>
            {formatSignificant(ppm)}
          </text>
        ))}
      <text x={RIGHT} y={HEIGHT - 5}>
        {t("box.seconds", { seconds: formatNumber(endS, 0) })}
      </text>
      <text x={LEFT + 4} y={HEIGHT - 5}>
        0
      </text>
      {line && <path class="fit" d={`M${x(0)} ${y(ends[0] ?? 0)}L${x(lastS)} ${y(ends[1] ?? 0)}`} />}
      {points.map(([s, ppm], index) => (
        <circle key={index} cx={x(s)} cy={y(ppm)} r={4.5} />
      ))}
    </svg>
  );
}
