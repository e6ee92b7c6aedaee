/** A first look at a flux box's series. The result is the calculation service's, from the same points. */
import { limitsOf } from "../forms/limits";
import type { Pack, Reading } from "../pack";

const GAS_CONSTANT_J_MOL_K = 8.314462618;
const CH4_G_MOL = 16.04;
const ZERO_CELSIUS_K = 273.15;

export interface Fit {
  points: [elapsedS: number, ppm: number][];
  /** Undefined until there are two different times. */
  line?: { slopePpmS: number; interceptPpm: number; r2: number };
  /** Undefined until the box and the air are known too. */
  fluxMgM2S?: number;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

function leastSquares(points: Fit["points"]): Fit["line"] {
  const meanS = sum(points.map(([s]) => s)) / points.length;
  const meanPpm = sum(points.map(([, ppm]) => ppm)) / points.length;
  const ss = sum(points.map(([s]) => (s - meanS) ** 2));
  const sp = sum(points.map(([s, ppm]) => (s - meanS) * (ppm - meanPpm)));
  const pp = sum(points.map(([, ppm]) => (ppm - meanPpm) ** 2));
  if (!(ss > 0)) return undefined;
  return {
    slopePpmS: sp / ss,
    interceptPpm: meanPpm - (sp / ss) * meanS,
    r2: pp > 0 ? sp ** 2 / (ss * pp) : 0,
  };
}

export function fitOf(reading: Reading): Fit {
  const { elapsed_s = [], ch4_ppm = [] } = reading as Record<string, (number | null)[] | undefined>;
  const points = elapsed_s.flatMap((s, index): Fit["points"] => {
    const ppm = ch4_ppm[index];
    return s == null || ppm == null ? [] : [[s, ppm]];
  });
  const line = leastSquares(points);
  const kelvin = Number(reading.gas_temp_c) + ZERO_CELSIUS_K;
  const densityGM3 = (Number(reading.pressure_hpa) * 100 * CH4_G_MOL) / (GAS_CONSTANT_J_MOL_K * kelvin);
  const heightM = Number(reading.volume_m3) / Number(reading.area_m2);
  const fluxMgM2S = Number(line?.slopePpmS) * 1e-6 * densityGM3 * heightM * 1e3;
  return { points, line, fluxMgM2S: Number.isFinite(fluxMgM2S) ? fluxMgM2S : undefined };
}

/** A series that hardly moves has no line to fit, and that is no sign of a leak. */
export function verdictOn({ points, line }: Fit, thresholds: Pack["thresholds"]) {
  const limits = limitsOf({ thresholds });
  if (points.length < limits.chamber_min_points) return "short";
  if (line && line.r2 > limits.chamber_min_r2) return "good";
  const values = points.map(([, ppm]) => ppm);
  return Math.max(...values) - Math.min(...values) <= limits.chamber_flat_ch4_ppm + 1e-9 ? "flat" : "weak";
}
