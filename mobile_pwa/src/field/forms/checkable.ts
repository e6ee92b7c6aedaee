/** Which instruments can be checked in the field, and in what units. */
import type { Pack } from "../pack";

export type Instrument = Pack["site"]["instruments"][number];

const UNITS_BY_TYPE: Record<string, string[]> = {
  gas_analyser: ["%", "ppm"],
  oxygen_probe: ["%"],
  flow_meter: ["m/s"],
  scale: ["t", "kg"],
};

/** Those that an instrument can show. Undefined where its type is not known. */
export const checkUnitsOf = (instrument?: Instrument) => UNITS_BY_TYPE[instrument?.type ?? ""];

export const canBeChecked = ({ type }: Instrument) => !type || type in UNITS_BY_TYPE;
