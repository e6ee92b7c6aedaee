import { JoinPage } from "../accounts/JoinPage";
import { Gate, SignInAgain, SignInPage } from "../accounts/SignIn";
import { accounts } from "../api/accounts";
import { asApiError, Failure, useLoad, Waiting } from "../parts/loading";
import { NotFound } from "../parts/NotFound";
import { Toasts } from "../parts/toasts";
import { ProjectFrame } from "../projects/ProjectFrame";
import { t } from "../text";
import { Frame } from "./Frame";
import { TOP_PAGES } from "./pages";
import { route } from "./router";
import { session, sessionEnded, startSession } from "./session";

async function resumeSession(): Promise<void> {
  try {
    startSession(await accounts.session());
  } catch (error) {
    if (asApiError(error).status !== 401) throw error;
  }
}

export function App() {
  const resumed = useLoad(resumeSession);
  const [first = "", second, ...rest] = route.value.steps;
  if (resumed.busy) return <Waiting />;
  if (first === "join" && second) return <JoinPage code={second} />;
  if (resumed.error && !session.value) {
    return (
      <Gate title={t("signIn")}>
        <Failure error={resumed.error} retry={resumed.reload} />
      </Gate>
    );
  }
  if (!session.value) return <SignInPage />;
  const Top = TOP_PAGES.find((page) => page.step === first)?.component ?? NotFound;
  return (
    <>
      {first === "p" && second ? (
        <ProjectFrame key={second} id={second} steps={rest} />
      ) : (
        <Frame>
          <Top />
        </Frame>
      )}
      {sessionEnded.value && <SignInAgain />}
      <Toasts />
    </>
  );
}
