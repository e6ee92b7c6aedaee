import { UserPlus } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Capture } from "../../api";
import { TextField } from "../../design";
import { formatDateTime } from "../../i18n";
import { accounts } from "../api/accounts";
import type { Role } from "../api/types";
import { Confirms, Opens } from "../parts/actions";
import { Card } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Reveals, Secret } from "../parts/Secret";
import { Table } from "../parts/Table";
import { t } from "../text";
import { RoleField } from "./roles";

/** The open invitations to a project or, with none named, to be an admin. A change of roles can end some. */
export function Invitations({ projectId, after }: { projectId?: string; after: unknown }) {
  const invitations = useLoad(() => accounts.invitations(projectId), [projectId, after]);
  const invite = (
    <Opens
      variant="primary"
      icon={UserPlus}
      dialog={(close) => <Invite projectId={projectId} onMade={invitations.reload} onClose={close} />}
    >
      {t(projectId ? "invite" : "invite.admin")}
    </Opens>
  );
  const withdraw = ({ id, email }: Capture["Invitation"]) => (
    <Confirms
      verb={t("invite.withdraw")}
      title={email ?? ""}
      consequence={t("invite.withdrawMeans")}
      action={() => accounts.withdrawInvitation(projectId, id).then(invitations.reload)}
    />
  );
  return (
    <Card title={t("invitations")} actions={invite}>
      <Loaded of={invitations}>
        {(rows) => (
          <Table
            label={t("invitations")}
            rows={rows}
            empty={t("invitations.none")}
            columns={[
              { head: t("email"), cell: (row) => row.email },
              { head: t("role"), cell: (row) => row.role && t(`role.${row.role}`) },
              { head: t("expires"), cell: (row) => formatDateTime(row.expires_at) },
              { cell: withdraw },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}

function Invite({ projectId, ...dialog }: { projectId?: string; onMade: () => void; onClose: () => void }) {
  const [email, setEmail] = useState("");
  const [role, setRole] = useState<Role | undefined>(projectId ? "verifier" : undefined);
  return (
    <Reveals
      {...dialog}
      title={t(projectId ? "invite" : "invite.admin")}
      submit={t("invite.make")}
      make={() => accounts.invite(projectId, { email, role })}
      reveal={oneTimeLink}
    >
      <TextField label={t("email")} type="email" required value={email} onChange={setEmail} />
      <RoleField value={role} onChange={setRole} />
    </Reveals>
  );
}

export function oneTimeLink({ link, email, expires_at }: Capture["NewInvitation"]) {
  const hint = t("invite.linkHint", { email: email ?? "", until: formatDateTime(expires_at) });
  return <Secret label={t("invite.link")} value={link} hint={hint} />;
}
