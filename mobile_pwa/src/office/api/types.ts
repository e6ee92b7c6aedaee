/** Short names for the generated types that many pages use. */
import type { Calculation, Capture, Reporting } from "../../api";

export type Period = { from: string; to: string };

export type ProjectRole = Capture["Member"]["role"];
export type Role = ProjectRole | "admin";

export type Project = Capture["Dossier"]["project"];
export type Instrument = Project["instruments"][number];
export type Methodology = Calculation["MethodologyInfo"];
export type Round = Capture["RoundStatus"];
export type StoredReading = Capture["StoredReading"];

export type Reductions = Reporting["Reductions"];
export type Result = Reductions | Reporting["MethaneFraction"];
export type Estimate = Reporting["Estimate"];
export type Advice = Reporting["Advice"];
export type Finding = Reporting["Finding"];
export type Place = Reporting["Place"];
export type Trace = Reporting["Trace"];
export type Figure = Reporting["Figure"];
export type Report = Reporting["Report"];
