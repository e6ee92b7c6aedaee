/** Where a one-time link lands: an invitation, the first admin's link, a password reset or a demo sign-in. */
import { useState } from "preact/hooks";
import type { Capture } from "../../api";
import { Button, Notice, TextField } from "../../design";
import { accounts } from "../api/accounts";
import { Form } from "../parts/actions";
import { Loaded, sentence, useLoad } from "../parts/loading";
import { go, href, projectHref } from "../shell/router";
import { startSession } from "../shell/session";
import { t } from "../text";
import { Gate } from "./SignIn";

export function JoinPage({ code }: { code: string }) {
  const invitation = useLoad(() => accounts.invitation(code), [code]);
  const { data, error } = invitation;
  if (error && error.status >= 400 && error.status < 429) {
    return (
      <Gate title={t("join.dead")}>
        <Notice tone="warning">{sentence(error.message)}</Notice>
        <Button href={href([])}>{t("signIn")}</Button>
      </Gate>
    );
  }
  return (
    <Gate title={t(`join.title.${data?.purpose ?? "join"}`)}>
      <Loaded of={invitation}>{(found) => <Acceptance code={code} invitation={found} />}</Loaded>
    </Gate>
  );
}

function Acceptance({ code, invitation }: { code: string; invitation: Capture["InvitationPreview"] }) {
  const { purpose, project_id, project_name, role } = invitation;
  const [email, setEmail] = useState(invitation.email ?? "");
  const [name, setName] = useState("");
  const [password, setPassword] = useState("");
  const isFirst = purpose === "first_admin";
  const isKnown = purpose === "accept";

  async function accept() {
    const given = { email: isFirst ? email : null, name: name || null, password: password || null };
    startSession(await accounts.accept({ code, ...given }));
    go(project_id ? projectHref(project_id) : href([]), { replace: true });
  }
  const slots = { project: project_name ?? t("join.everyProject"), role: t.or(`role.${role}`, "") };
  return (
    <Form submit={t(`join.submit.${purpose}`)} onSubmit={accept}>
      <p class="muted">{t(`join.lead.${purpose}`, slots)}</p>
      <TextField
        label={t("email")}
        type="email"
        autocomplete="username"
        required
        disabled={!isFirst}
        value={email}
        onChange={setEmail}
      />
      {(isFirst || purpose === "join") && (
        <TextField
          label={t("join.name")}
          hint={t("join.nameHint")}
          autocomplete="name"
          required
          value={name}
          onChange={setName}
        />
      )}
      {purpose !== "demo" && (
        <TextField
          label={t(isKnown ? "password" : "password.new")}
          hint={isKnown ? undefined : t("password.hint")}
          type="password"
          autocomplete={isKnown ? "current-password" : "new-password"}
          required
          value={password}
          onChange={setPassword}
        />
      )}
    </Form>
  );
}
