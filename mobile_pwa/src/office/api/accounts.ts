/** The capture service's accounts. Given no project, a call is about the whole installation. */
import type { Capture } from "../../api";
import type { PageOf } from "../parts/paging";
import { call } from "../shell/session";
import { allOf, projectPath, ROOT } from "./capture";
import type { ProjectRole, Role } from "./types";

type SignedIn = Capture["SignedIn"];

const scope = (projectId?: string) => (projectId ? projectPath(projectId) : ROOT);

export const accounts = {
  session: () => call<SignedIn>("GET", `${ROOT}/session`),
  signIn: (body: Capture["SignIn"]) => call<SignedIn>("POST", `${ROOT}/session`, { body }),
  signOut: () => call("DELETE", `${ROOT}/session`),
  changePassword: (body: Capture["PasswordChange"]) =>
    call<SignedIn>("POST", `${ROOT}/session/password`, { body }),
  invitation: (code: string) =>
    call<Capture["InvitationPreview"]>("POST", `${ROOT}/join/preview`, { body: { code } }),
  accept: (body: Capture["Acceptance"]) => call<SignedIn>("POST", `${ROOT}/join`, { body }),

  people: () => allOf<Capture["Person"]>(`${ROOT}/people`),
  changePerson: (id: string, body: Capture["PersonChange"]) =>
    call("PATCH", `${ROOT}/people/${id}`, { body }),
  resetPassword: (id: string) =>
    call<Capture["NewInvitation"]>("POST", `${ROOT}/people/${id}/password-reset`),
  handOver: (id: string, name: string) =>
    call<Capture["NewInvitation"]>("POST", `${ROOT}/people/${id}/handover`, { body: { name } }),

  members: (projectId: string) => allOf<Capture["Member"]>(`${scope(projectId)}/members`),
  setRole: (projectId: string, personId: string, role: ProjectRole) =>
    call("PUT", `${scope(projectId)}/members/${personId}`, { body: { role } }),
  removeMember: (projectId: string, personId: string) =>
    call("DELETE", `${scope(projectId)}/members/${personId}`),

  invitations: (projectId?: string) => allOf<Capture["Invitation"]>(`${scope(projectId)}/invitations`),
  invite: (projectId: string | undefined, body: { email: string; role?: Role }) =>
    call<Capture["NewInvitation"]>("POST", `${scope(projectId)}/invitations`, { body }),
  withdrawInvitation: (projectId: string | undefined, id: string) =>
    call("DELETE", `${scope(projectId)}/invitations/${id}`),

  tokens: (projectId?: string) => allOf<Capture["ApiToken"]>(`${scope(projectId)}/tokens`),
  createToken: (projectId: string | undefined, body: Capture["AdminTokenRequest"] & { role?: Role }) =>
    call<Capture["NewApiToken"]>("POST", `${scope(projectId)}/tokens`, { body }),
  revokeToken: (projectId: string | undefined, id: string) =>
    call("DELETE", `${scope(projectId)}/tokens/${id}`),
  pausedTokens: (projectId?: string) => allOf<Capture["PausedToken"]>(`${scope(projectId)}/paused-tokens`),
  decidePaused: (projectId: string | undefined, body: Partial<Capture["PauseDecisions"]>) =>
    call("POST", `${scope(projectId)}/paused-tokens`, { body }),

  audit: (projectId?: string, after?: string) =>
    call<PageOf<Capture["AuditEvent"]>>("GET", `${scope(projectId)}/audit`, { query: { after, limit: 25 } }),
};
