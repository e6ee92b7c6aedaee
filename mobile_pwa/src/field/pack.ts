/** The server's shapes that the field app works with. */
import type { Capture } from "../api";

export type Pack = Capture["FieldPack"];
export type Round = Capture["FieldRound"];
export type Stop = Capture["Stop"];
export type Need = Capture["Need"];
export type Position = Capture["Position"];

/** A reading as it is sent. Its other columns depend on its kind. */
export interface Reading {
  id: string;
  kind: string;
  corrects?: string;
  round_id?: string;
  photos?: string[];
  position?: Position;
  entered?: Record<string, string>;
  [column: string]: unknown;
}

/** A composting plant has a weighbridge and the day's tasks, where a landfill has stops and a map. */
export const isPlant = (pack: Pack | undefined) => !!pack && "delivery" in pack.reading_schemas;
