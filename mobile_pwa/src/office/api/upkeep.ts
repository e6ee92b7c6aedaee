/** Renaming and archiving, in the capture service. */
import type { Capture } from "../../api";
import { call } from "../shell/session";
import { allOf, projectPath } from "./capture";

export type Renamable = Capture["RenamingRequest"]["what"];

export const upkeep = {
  summary: (id: string) => call<Capture["ProjectSummary"]>("GET", `${projectPath(id)}/summary`),
  names: (id: string, what: Renamable) => allOf<Capture["NameInUse"]>(`${projectPath(id)}/names`, { what }),
  rename: (id: string, body: Capture["RenamingRequest"]) =>
    call<Capture["RenamingOutcome"]>("POST", `${projectPath(id)}/renamings`, { body }),
  setArchived: (id: string, body: Capture["ArchivingRequest"]) =>
    call("PUT", `${projectPath(id)}/archived`, { body }),
};
