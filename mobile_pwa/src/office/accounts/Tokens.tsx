import { KeyRound } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Capture } from "../../api";
import { Badge, SelectField, TextField } from "../../design";
import { formatDate } from "../../i18n";
import { accounts } from "../api/accounts";
import type { Role } from "../api/types";
import { Confirms, Opens } from "../parts/actions";
import { DAY_MS } from "../parts/days";
import { Card } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Reveals, Secret } from "../parts/Secret";
import { Table } from "../parts/Table";
import { t } from "../text";
import { Paused } from "./Paused";
import { RoleField } from "./roles";

const LIFETIMES_DAYS = [30, 90, 365];

interface Revocable {
  expires_at?: string | null;
  revoked_at?: string | null;
  paused?: string | null;
}

export function standingOf({ expires_at, revoked_at }: Revocable) {
  if (revoked_at) return "revoked";
  return expires_at && Date.parse(expires_at) < Date.now() ? "expired" : "active";
}

export function Standing(key: Revocable) {
  const standing = standingOf(key);
  if (standing === "active" && key.paused) return <Badge tone="warning">{t("standing.paused")}</Badge>;
  return <Badge tone={standing === "active" ? "good" : "neutral"}>{t(`standing.${standing}`)}</Badge>;
}

/** A project's API tokens or, with none named, those of the whole installation. */
export function Tokens({ projectId, after }: { projectId?: string; after?: unknown }) {
  const tokens = useLoad(() => accounts.tokens(projectId), [projectId, after]);
  const add = (
    <Opens
      icon={KeyRound}
      dialog={(close) => <NewToken projectId={projectId} onMade={tokens.reload} onClose={close} />}
    >
      {t("tokens.new")}
    </Opens>
  );
  const revoke = (token: Capture["ApiToken"]) =>
    standingOf(token) === "active" && (
      <Confirms
        verb={t("revoke")}
        title={token.name}
        consequence={t("tokens.revokeMeans")}
        action={() => accounts.revokeToken(projectId, token.id).then(tokens.reload)}
      />
    );
  return (
    <>
      <Paused projectId={projectId} after={tokens.data} onDone={tokens.reload} />
      <Card title={t("tokens")} lead={t("tokens.lead")} actions={add}>
        <Loaded of={tokens}>
          {(rows) => (
            <Table
              label={t("tokens")}
              rows={rows}
              empty={t("tokens.none")}
              columns={[
                { head: t("name"), cell: (row) => <strong>{row.name}</strong> },
                { head: t("role"), cell: (row) => t(`role.${row.role}`) },
                !projectId && { head: t("project"), cell: (row) => row.project_id },
                { head: t("madeBy"), cell: (row) => row.created_by },
                {
                  head: t("expires"),
                  cell: (row) => (row.expires_at ? formatDate(row.expires_at) : t("never")),
                },
                { head: t("status"), cell: (row) => <Standing {...row} /> },
                { cell: revoke },
              ]}
            />
          )}
        </Loaded>
      </Card>
    </>
  );
}

function NewToken({ projectId, ...dialog }: { projectId?: string; onMade: () => void; onClose: () => void }) {
  const [name, setName] = useState("");
  const [role, setRole] = useState<Role | undefined>(projectId ? "verifier" : undefined);
  const [days, setDays] = useState("90");
  const lifetimes = LIFETIMES_DAYS.map((count) => ({ value: String(count), label: t("inDays", { count }) }));
  function make() {
    const expires_at = days ? new Date(Date.now() + Number(days) * DAY_MS).toISOString() : null;
    return accounts.createToken(projectId, { name, role, expires_at });
  }
  return (
    <Reveals
      {...dialog}
      title={t("tokens.new")}
      submit={t("tokens.make")}
      make={make}
      reveal={({ token }) => <Secret label={t("tokens.one")} value={token} hint={t("tokens.hint")} />}
    >
      <TextField label={t("name")} hint={t("tokens.nameHint")} required value={name} onChange={setName} />
      <RoleField value={role} onChange={setRole} />
      <SelectField
        label={t("expires")}
        value={days}
        onChange={setDays}
        options={[...lifetimes, { value: "", label: t("never") }]}
      />
    </Reveals>
  );
}
