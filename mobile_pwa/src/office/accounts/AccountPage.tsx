import { useState } from "preact/hooks";
import { TextField } from "../../design";
import { accounts } from "../api/accounts";
import { Form } from "../parts/actions";
import { Card, Page } from "../parts/layout";
import { toast } from "../parts/toasts";
import { session, startSession } from "../shell/session";
import { t } from "../text";

export function AccountPage() {
  const [current, setCurrent] = useState("");
  const [chosen, setChosen] = useState("");
  async function change() {
    startSession(await accounts.changePassword({ current_password: current, new_password: chosen }));
    setCurrent("");
    setChosen("");
    toast(t("password.changed"));
  }
  return (
    <Page title={session.value?.caller.name ?? ""} lead={session.value?.email}>
      <Card title={t("password.change")} lead={t("password.changeLead")}>
        <Form submit={t("password.change")} onSubmit={change}>
          <div class="fields">
            <TextField
              label={t("password.current")}
              type="password"
              autocomplete="current-password"
              required
              value={current}
              onChange={setCurrent}
            />
            <TextField
              label={t("password.new")}
              hint={t("password.hint")}
              type="password"
              autocomplete="new-password"
              required
              value={chosen}
              onChange={setChosen}
            />
          </div>
        </Form>
      </Card>
    </Page>
  );
}
