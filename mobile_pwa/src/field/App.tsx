/** The first load holds the enrolment and the sending of the queue. The other screens come as the phone enrols. */
import { useEffect } from "preact/hooks";
import { decoded, route } from "./route";
import { EnrolScreen } from "./shell/EnrolScreen";
import { loadedLater, loadTheRest } from "./shell/Later";
import { enrolment } from "./store/state";

/** In one piece, so that a phone which shows its round can do the whole day's work with no signal. */
const Routes = loadedLater(() => import("./Routes"));
const ScanScreen = loadedLater<object>(() => import("./scan/ScanScreen"));

export function App() {
  const address = route.value;
  const isEnrolling = address.startsWith("enrol=");
  const hasWork = isEnrolling || !!enrolment.value;
  useEffect(() => void (hasWork && loadTheRest()), [hasWork]);
  if (isEnrolling) return <EnrolScreen code={decoded(address.slice("enrol=".length))} />;
  if (address === "/scan") return <ScanScreen />;
  if (address === "/enrol" || !enrolment.value) return <EnrolScreen />;
  return <Routes phone={enrolment.value} />;
}
