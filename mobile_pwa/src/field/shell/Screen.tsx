import {
  ArrowLeft,
  CirclePlus,
  ClipboardList,
  History,
  ListChecks,
  Map as MapIcon,
  Scale,
  SearchX,
  Smartphone,
} from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button, Empty } from "../../design";
import { placeOf } from "../device/position";
import { DangerLeft } from "../forms/Alerts";
import { isPlant, type Pack } from "../pack";
import { enrolment, pack } from "../store/state";
import { SyncPill } from "../sync/SyncState";
import { t } from "../text";
import { Banners } from "./Cautions";

const TABS = {
  round: ClipboardList,
  today: ListChecks,
  map: MapIcon,
  weighbridge: Scale,
  new: CirclePlus,
  readings: History,
  phone: Smartphone,
};
type Tab = keyof typeof TABS;

/** The fewer its letters, the larger a title can be. A stop's name is short, and matters most. */
const sizeOf = ({ length }: string) => (length <= 6 ? "short" : length <= 10 ? "medium" : undefined);

interface ScreenProps {
  /** A screen is one of the tabs, or has a title and a way back. */
  tab?: Tab;
  title?: string;
  subtitle?: ComponentChildren;
  back?: string;
  /** Takes the window's height, and does not scroll. */
  fills?: boolean;
  children: ComponentChildren;
}

function hasMap({ site, rounds }: Pack): boolean {
  return (
    site.wells.length > 0 ||
    site.zones.some((zone) => zone.outline) ||
    rounds.some((round) => round.plan.stops.some(placeOf))
  );
}

/** The first is the app's home. */
function tabsOf(pack: Pack | undefined): Tab[] {
  const shared: Tab[] = ["new", "readings", "phone"];
  if (isPlant(pack)) return ["today", "weighbridge", ...shared];
  return pack && hasMap(pack) ? ["round", "map", ...shared] : ["round", ...shared];
}

function Tabs({ current }: { current: Tab }) {
  const tabs = tabsOf(pack.value);
  // A plant's rounds are reached from its day.
  const marked = tabs.includes(current) ? current : tabs[0];
  return (
    <nav class="tabs">
      {tabs.map((tab, index) => {
        const Icon = TABS[tab];
        return (
          <a key={tab} href={index ? `#/${tab}` : "#/"} aria-current={tab === marked ? "page" : undefined}>
            <Icon size={24} />
            {t(`tab.${tab}`)}
          </a>
        );
      })}
    </nav>
  );
}

/** The bar grows with its text, and a focused input must come to rest below it. */
function useBarHeight() {
  const bar = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const sizes = new ResizeObserver(() =>
      document.documentElement.style.setProperty("--bar-height", `${bar.current?.offsetHeight ?? 0}px`),
    );
    if (bar.current) sizes.observe(bar.current);
    return () => sizes.disconnect();
  }, []);
  return bar;
}

export function Screen({ tab, title, subtitle, back, fills, children }: ScreenProps) {
  const bar = useBarHeight();
  return (
    <div class={fills ? "screen fills" : "screen"}>
      <header ref={bar} class="app-bar">
        {back && <Button variant="quiet" icon={ArrowLeft} label={t("back")} href={`#${back}`} />}
        <div class="app-title">
          <h1 dir="auto" class={title ? sizeOf(title) : "site"}>
            {title ?? pack.value?.site.name ?? enrolment.value?.projectId}
          </h1>
          {subtitle && <p class="app-subtitle small">{subtitle}</p>}
        </div>
        {enrolment.value && <SyncPill />}
      </header>
      <main class="stack">
        {tab && <DangerLeft />}
        <Banners isInForm={!tab} />
        {children}
      </main>
      {tab && <Tabs current={tab} />}
    </div>
  );
}

export function NotFound({ title = t("notFound") }: { title?: string }) {
  return (
    <Screen back="/">
      <Empty icon={SearchX} title={title}>
        <Button href="#/">{t("notFound.home")}</Button>
      </Empty>
    </Screen>
  );
}
