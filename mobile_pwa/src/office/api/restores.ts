/** What an admin says after a restore. */
import type { Reporting } from "../../api";
import type { PageOf } from "../parts/paging";
import { call } from "../shell/session";

const ROOT = "/reporting/v1/restores";

export type LaterReport = Reporting["LaterReport"];

export const restores = {
  all: () => call<PageOf<Reporting["Restore"]>>("GET", ROOT).then((page) => page.items),
  declare: (reports: LaterReport[]) => call("POST", `${ROOT}/later-reports`, { body: { reports } }),
};
