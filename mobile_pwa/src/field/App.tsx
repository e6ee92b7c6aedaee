/** The first load holds the enrolment and the sending of the queue. Every other screen comes behind it. */
import { useEffect } from "preact/hooks";
import { decoded, route } from "./route";
import { EnrolScreen } from "./shell/EnrolScreen";
import { loadedLater, loadTheRest } from "./shell/Later";
import { enrolment } from "./store/state";

/** In one piece, so that a phone which shows its round can do the whole day's work with no signal. */
const Routes = loadedLater(() => import("./Routes"));
const ScanScreen = loadedLater<object>(() => import("./scan/ScanScreen"));

export function App() {
  useEffect(() => void loadTheRest(), []);
  const address = route.value;
  if (address.startsWith("enrol=")) return <EnrolScreen code={decoded(address.slice("enrol=".length))} />;
  if (address === "/scan") return <ScanScreen />;
  if (address === "/enrol" || !enrolment.value) return <EnrolScreen />;
  return <Routes phone={enrolment.value} />;
}
