import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Dialog, Logo, TextField } from "../../design";
import { accounts } from "../api/accounts";
import { Form } from "../parts/actions";
import { useTitle } from "../parts/layout";
import { session, startSession } from "../shell/session";
import { t } from "../text";

/** The frame of the pages that come before signing in. */
export function Gate({ title, children }: { title: string; children: ComponentChildren }) {
  useTitle(title);
  return (
    <main class="gate stack">
      <Logo />
      <div class="card stack">
        <h1>{title}</h1>
        {children}
      </div>
    </main>
  );
}

function SignInForm() {
  const [email, setEmail] = useState(session.value?.email ?? "");
  const [password, setPassword] = useState("");
  return (
    <Form
      submit={t("signIn")}
      onSubmit={async () => startSession(await accounts.signIn({ email, password }))}
    >
      <TextField
        label={t("email")}
        type="email"
        autocomplete="username"
        required
        value={email}
        onChange={setEmail}
      />
      <TextField
        label={t("password")}
        type="password"
        autocomplete="current-password"
        required
        value={password}
        onChange={setPassword}
      />
    </Form>
  );
}

export function SignInPage() {
  return (
    <Gate title={t("signIn")}>
      <SignInForm />
      <details class="small">
        <summary>{t("signIn.trouble")}</summary>
        <p class="muted lines">{t("signIn.help")}</p>
      </details>
    </Gate>
  );
}

export function SignInAgain() {
  return (
    <Dialog title={t("signIn.again")} onClose={() => startSession(null)}>
      <p>{t("signIn.againWhy")}</p>
      <SignInForm />
    </Dialog>
  );
}
