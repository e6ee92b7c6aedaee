import { useState } from "preact/hooks";
import type { Capture } from "../../api";
import { Badge, TextField } from "../../design";
import { accounts } from "../api/accounts";
import { Confirms, Opens } from "../parts/actions";
import { Card, Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Reveals } from "../parts/Secret";
import { Table } from "../parts/Table";
import { session } from "../shell/session";
import { t } from "../text";
import { AccessLog } from "./AccessLog";
import { Invitations, oneTimeLink } from "./Invitations";
import { Restored } from "./Restored";
import { Tokens } from "./Tokens";

type Person = Capture["Person"];

export function AdminPage() {
  const people = useLoad(accounts.people);
  const [sought, setSought] = useState("");
  const isSought = ({ name, email }: Person) =>
    `${name} ${email}`.toLowerCase().includes(sought.trim().toLowerCase());
  const search = (
    <div class="toolbar">
      <TextField label={t("admin.search")} type="search" value={sought} onChange={setSought} />
    </div>
  );
  return (
    <Page title={t("nav.admin")} lead={t("admin.lead")}>
      <Restored />
      <Card title={t("admin.accounts")} actions={search}>
        <Loaded of={people}>
          {(rows) => (
            <Table
              label={t("admin.accounts")}
              rows={rows.filter(isSought)}
              pageSize={15}
              empty={t("admin.nobody")}
              columns={[
                { head: t("name"), cell: (row) => <strong>{row.name}</strong> },
                { head: t("email"), cell: (row) => row.email },
                { head: t("admin.access"), cell: accessOf },
                { cell: (row) => <PersonButtons person={row} onDone={people.reload} /> },
              ]}
            />
          )}
        </Loaded>
      </Card>
      <Tokens after={people.data} />
      <Invitations after={people.data} />
      <AccessLog />
    </Page>
  );
}

function accessOf({ disabled, is_admin, roles }: Person) {
  if (disabled) return <Badge tone="danger">{t("admin.disabled")}</Badge>;
  if (is_admin) return <Badge tone="info">{t("role.admin")}</Badge>;
  return Object.entries(roles).map(([project, role]) => (
    <p key={project}>{`${project}: ${t(`role.${role}`)}`}</p>
  ));
}

function PersonButtons({ person, onDone }: { person: Person; onDone: () => void }) {
  const reset = (close: () => void) => (
    <Reveals
      title={person.name}
      submit={t("invite.make")}
      make={() => accounts.resetPassword(person.id)}
      reveal={oneTimeLink}
      onClose={close}
    >
      <p>{t("admin.resetMeans")}</p>
    </Reveals>
  );
  const change = (what: "enable" | "disable" | "promote" | "demote", body: Capture["PersonChange"]) => (
    <Confirms
      verb={t(`admin.${what}`)}
      title={person.name}
      consequence={t(`admin.${what}Means`)}
      action={() => accounts.changePerson(person.id, body).then(onDone)}
    />
  );
  if (person.email === session.value?.email) return null;
  if (person.disabled) return change("enable", { disabled: false });
  return (
    <>
      <Opens variant="quiet" dialog={reset}>
        {t("admin.reset")}
      </Opens>
      <Opens variant="quiet" dialog={(close) => <HandOver person={person} onMade={onDone} onClose={close} />}>
        {t("admin.handOver")}
      </Opens>
      {change(person.is_admin ? "demote" : "promote", { is_admin: !person.is_admin })}
      {change("disable", { disabled: true })}
    </>
  );
}

function HandOver({ person, ...dialog }: { person: Person; onMade: () => void; onClose: () => void }) {
  const [name, setName] = useState(person.name);
  return (
    <Reveals
      {...dialog}
      title={person.email}
      submit={t("admin.handOver")}
      make={() => accounts.handOver(person.id, name)}
      reveal={oneTimeLink}
    >
      <p>{t("admin.handOverMeans")}</p>
      <TextField label={t("admin.owner")} required value={name} onChange={setName} />
    </Reveals>
  );
}
