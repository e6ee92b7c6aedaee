/** Which screen an address shows, on an enrolled phone. */
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { formNameOf, formOf } from "./forms/definitions";
import { FormScreen, formFor } from "./forms/FormScreen";
import type { Target } from "./forms/openDraft";
import { RecordScreen } from "./forms/RecordScreen";
import { isPlant, type Pack } from "./pack";
import { isWeighing } from "./plant/forms";
import TicketScreen from "./plant/TicketScreen";
import TodayScreen from "./plant/TodayScreen";
import WeighbridgeScreen from "./plant/WeighbridgeScreen";
import { ReadingScreen } from "./readings/ReadingScreen";
import { ReadingsScreen } from "./readings/ReadingsScreen";
import SummaryScreen from "./readings/SummaryScreen";
import { wellPath } from "./rounds/paths";
import { findRound, stopAt } from "./rounds/progress";
import { RoundScreen, RoundsScreen } from "./rounds/RoundScreen";
import { decoded, go, route } from "./route";
import { loadedLater } from "./shell/Later";
import { PhoneScreen } from "./shell/PhoneScreen";
import { NotFound, Screen } from "./shell/Screen";
import { STOP_SCREENS } from "./stops/screens";
import type { Draft, Enrolment } from "./store/database";
import { findEntry } from "./store/entries";
import { chosenProject, pack, packs, projectDrafts } from "./store/state";
import { SyncNow } from "./sync/SyncState";
import { t } from "./text";

/** By the first part of their address. Each gets the rest of it as its `path`. */
const SCREENS: Record<string, (props: { pack: Pack; path: string[] }) => JSX.Element> = {
  map: loadedLater(() => import("./rounds/MapScreen")),
  today: TodayScreen,
  weighbridge: WeighbridgeScreen,
  summary: SummaryScreen,
};

/** A label reads `#well=PROJECT/WELL`. */
function WellLabel({ label }: { label: string }) {
  const [, projectId = "", well = ""] = (/^([^/]*)\/(.*)$/.exec(label) ?? []).map(decoded);
  const site = packs.value.find((stored) => stored.projectId === projectId)?.pack.site;
  const isKnown = site?.wells.some((one) => one.well === well);
  useEffect(() => {
    if (!isKnown) return;
    chosenProject.value = projectId;
    go(wellPath(well), { replace: true });
  }, [label, isKnown]);
  if (isKnown) return null;
  return <NotFound title={site ? t("scan.noWell", { well }) : t("scan.noProject", { project: projectId })} />;
}

function targetOf([screen, id = "", detail, form]: string[], draft?: Draft): Target | undefined {
  if (screen === "new" && id) {
    const { names = "well" } = formOf(id, Object.keys(pack.value?.reading_schemas[id]?.properties ?? {}));
    return { form: id, preset: detail ? { [names]: detail } : undefined };
  }
  if (screen === "draft" && draft) {
    return {
      form: draft.form,
      roundId: draft.roundId,
      stop: draft.stop,
      replaces: draft.replaces,
      draftId: id,
    };
  }
  const stop = screen === "round" && stopAt(findRound(id), Number(detail))?.stop;
  if (stop) return { form: form || formFor(stop), roundId: id, stop: Number(detail) };
  const entry = screen === "correct" && findEntry(id);
  return entry ? { form: formNameOf(entry.reading), replaces: id } : undefined;
}

function screenWithPack([first, ...path]: string[], pack: Pack) {
  const [id] = path;
  const screen = first || (isPlant(pack) ? "today" : "round");
  const Shown = Object.hasOwn(SCREENS, screen) && SCREENS[screen];
  if (Shown) return <Shown pack={pack} path={path} />;
  const entry = screen === "readings" && findEntry(id);
  if (entry) return <ReadingScreen entry={entry} pack={pack} />;
  if (screen === "new") return <RecordScreen pack={pack} />;
  if (screen === "rounds") return <RoundsScreen />;
  return screen === "round" ? <RoundScreen progress={findRound(id)} /> : <NotFound />;
}

export default function Routes({ phone }: { phone: Enrolment }) {
  const address = route.value;
  const parts = address.split("/").slice(1).map(decoded);
  const [screen, id] = parts;
  // Looked up once: the form must stay open if another tab saves the draft, or the office closes the round.
  const draft = useMemo(() => projectDrafts.peek().find((one) => one.id === id), [address]);
  const found = targetOf(parts, draft);
  const atFirst = useMemo(() => found, [address]);
  const target = found ?? atFirst;
  useEffect(() => void (target || scrollTo(0, 0)), [address]);

  if (address.startsWith("well=")) return <WellLabel label={address.slice("well=".length)} />;
  if (screen === "phone") return <PhoneScreen phone={phone} />;
  if (screen === "readings" && !id) return <ReadingsScreen />;
  if (!pack.value) {
    return (
      <Screen tab="round">
        <h2 class="headline">{t("round.fetching")}</h2>
        <SyncNow />
      </Screen>
    );
  }
  if (!target) return screenWithPack(parts, pack.value);
  if (isWeighing(target.form)) return <TicketScreen target={target} pack={pack.value} />;
  const Form = (Object.hasOwn(STOP_SCREENS, target.form) && STOP_SCREENS[target.form]) || FormScreen;
  return <Form target={target} pack={pack.value} />;
}
