/** What a check of a reading is given, and what it gives. */
import type { Doubt } from "../../plausible/doubts";
import type { Pack, Stop } from "../pack";
import type { Mark } from "../rounds/marks";
import type { RoundProgress } from "../rounds/progress";
import type { Draft } from "../store/database";
import type { Layout } from "./layout";
import type { Values } from "./values";

export interface Oddity {
  /** Once accepted, the same key is not asked about again that day. */
  key: string;
  text: string;
  column?: string;
  doubt?: Doubt;
  /** What was probably meant, for one tap to take. */
  mend?: { label: string; values: Values };
}

export interface Situation {
  mark: Mark;
  draft: Draft;
  layout: Layout;
  pack: Pack;
  progress?: RoundProgress;
  stop?: Stop;
  /** In place of the usual `CHECKS`. */
  checks?: Check[];
  /** After them. */
  ownChecks?: Check[];
}

export type Check = (situation: Situation) => Oddity[];
