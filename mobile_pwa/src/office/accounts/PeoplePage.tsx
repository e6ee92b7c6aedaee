import { useState } from "preact/hooks";
import type { Capture } from "../../api";
import { accounts } from "../api/accounts";
import { Confirms, FormDialog, Opens } from "../parts/actions";
import { Card, Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { t } from "../text";
import { Invitations } from "./Invitations";
import { Paused } from "./Paused";
import { RoleField } from "./roles";

type Member = Capture["Member"];

export function PeoplePage() {
  const { id } = useProject();
  const members = useLoad(() => accounts.members(id), [id]);
  const buttons = (member: Member) => (
    <>
      <Opens
        variant="quiet"
        dialog={(close) => <ChangeRole member={member} onDone={members.reload} onClose={close} />}
      >
        {t("members.changeRole")}
      </Opens>
      <Confirms
        verb={t("remove")}
        title={member.name}
        consequence={t("members.removeMeans")}
        action={() => accounts.removeMember(id, member.person_id).then(members.reload)}
      />
    </>
  );
  return (
    <Page title={t("nav.people")} lead={t("people.lead")}>
      <Card title={t("members")}>
        <Loaded of={members}>
          {(rows) => (
            <Table
              label={t("members")}
              rows={rows}
              empty={t("members.none")}
              columns={[
                { head: t("name"), cell: (row) => <strong>{row.name}</strong> },
                { head: t("email"), cell: (row) => row.email },
                { head: t("role"), cell: (row) => t(`role.${row.role}`) },
                { cell: buttons },
              ]}
            />
          )}
        </Loaded>
      </Card>
      <Paused projectId={id} after={members.data} />
      <Invitations projectId={id} after={members.data} />
    </Page>
  );
}

function ChangeRole({
  member,
  onDone,
  onClose,
}: {
  member: Member;
  onDone: () => void;
  onClose: () => void;
}) {
  const { id } = useProject();
  const [role, setRole] = useState(member.role);
  return (
    <FormDialog
      title={member.name}
      submit={t("members.changeRole")}
      onSubmit={() => accounts.setRole(id, member.person_id, role).then(onDone)}
      onClose={onClose}
    >
      <RoleField value={role} onChange={setRole} />
    </FormDialog>
  );
}
