/** The calculation service, for what needs no stored project. */
import type { Calculation } from "../../api";
import type { Schema } from "../forms/schema";
import { call } from "../shell/session";
import type { Estimate, Methodology } from "./types";

const ROOT = "/calculation/v1";

let methodologies: Methodology[] | undefined;

export const calculation = {
  /** Asked for once: they change only with a new release. */
  async methodologies() {
    methodologies ??= await call<Methodology[]>("GET", `${ROOT}/methodologies`);
    return methodologies;
  },
  /** A request's JSON Schema, to draw its form from. */
  async schemaOf(name: string): Promise<Schema> {
    const { schemas } = (
      await call<{ components: { schemas: Record<string, Schema> } }>("GET", "/calculation/openapi.json")
    ).components;
    return { ...schemas[name], $defs: schemas };
  },
  eligibility: (project: object) =>
    call<Calculation["Eligibility"]>("POST", `${ROOT}/eligibility`, { body: { project } }),
  layout: (body: object) => call<Calculation["Layout"]>("POST", `${ROOT}/layouts`, { body }),
  quickEstimate: (body: object) => call<Estimate>("POST", `${ROOT}/quick-estimates`, { body }),
};
