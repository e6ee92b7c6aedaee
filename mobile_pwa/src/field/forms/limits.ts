import type { Pack } from "../pack";

/** The server's defaults, for a pack that an earlier release stored. */
const ADDED = {
  chamber_flat_ch4_ppm: 0.5,
  conditions_stale_s: 3_600,
  unsaved_stale_s: 1_800,
  repeats_differ_by: 0.5,
  repeats_differ_factor: 1.5,
  core_min_tube_mm: 70,
  core_max_gap_m: 5,
};

export const limitsOf = ({ thresholds }: Pick<Pack, "thresholds">) => ({ ...ADDED, ...thresholds });
