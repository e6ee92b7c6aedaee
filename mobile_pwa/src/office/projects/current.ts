/** The project that the address names, for every page below it. */
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { formatDateTime, siteDay } from "../../i18n";
import type { Methodology, Period, Project } from "../api/types";
import { projectHref, type Query } from "../shell/router";

export interface OpenProject {
  id: string;
  project: Project;
  /** Names this version, so that a save can't overwrite a later one. */
  etag: string;
  archived: boolean;
  canManage: boolean;
  isMonitored: boolean;
  hasEstimate: boolean;
  /** Absent while the calculation service does not answer. */
  methodology?: Methodology;
  /** Settles once the pages have the project as it now stands. */
  reload: () => Promise<void>;
}

export const CurrentProject = createContext<OpenProject | null>(null);

export function useProject() {
  const open = useContext(CurrentProject);
  if (!open) throw new Error("useProject is for pages inside a project");
  const { timezone } = open.project;
  return {
    ...open,
    today: siteDay(Date.now(), timezone),
    link: (steps: string[], query?: Query) => projectHref(open.id, steps, query),
    siteTime: (moment: string) => formatDateTime(moment, timezone),
  };
}

/** The days that can be calculated: up to the end of the last crediting period, where there are any. */
export function lifeOf(project: Project): Period {
  const periods = "crediting_periods" in project ? project.crediting_periods : [];
  return { from: project.start, to: periods.at(-1)?.to ?? "2199-12-31" };
}
