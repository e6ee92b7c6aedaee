import {
  ArrowLeft,
  CirclePlus,
  ClipboardList,
  History,
  Map as MapIcon,
  SearchX,
  Smartphone,
} from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Button, Empty } from "../../design";
import { enrolment, pack } from "../store/state";
import { SyncPill } from "../sync/SyncState";
import { t } from "../text";
import { Banners } from "./Cautions";

const TABS = { round: ClipboardList, map: MapIcon, new: CirclePlus, readings: History, phone: Smartphone };
type Tab = keyof typeof TABS;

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

function Tabs({ current }: { current: Tab }) {
  return (
    <nav class="tabs">
      {Object.entries(TABS).map(([tab, Icon]) => (
        <a
          key={tab}
          href={tab === "round" ? "#/" : `#/${tab}`}
          aria-current={tab === current ? "page" : undefined}
        >
          <Icon size={24} />
          {t(`tab.${tab as Tab}`)}
        </a>
      ))}
    </nav>
  );
}

export function Screen({ tab, title, subtitle, back, fills, children }: ScreenProps) {
  return (
    <div class={fills ? "screen fills" : "screen"}>
      <header class="app-bar">
        {back && <Button variant="quiet" icon={ArrowLeft} label={t("back")} href={`#${back}`} />}
        <div class="app-title">
          <h1 class={title ? undefined : "site"}>
            {title ?? pack.value?.site.name ?? enrolment.value?.projectId}
          </h1>
          {subtitle && <p class="app-subtitle small">{subtitle}</p>}
        </div>
        {enrolment.value && <SyncPill />}
      </header>
      <main class="stack">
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
