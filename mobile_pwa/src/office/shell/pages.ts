/** Every page, by its step in the address, in the order of the menu. */
import {
  Calculator,
  ClipboardList,
  Download,
  FileText,
  FileUp,
  FolderOpen,
  Gauge,
  History,
  ListChecks,
  type LucideIcon,
  Plug,
  Route,
  ShieldCheck,
  Sigma,
  SlidersHorizontal,
  Smartphone,
  TrendingUp,
  UserCog,
  Users,
} from "lucide-preact";
import type { ComponentType } from "preact";
import { AccountPage } from "../accounts/AccountPage";
import { AdminPage } from "../accounts/AdminPage";
import { PeoplePage } from "../accounts/PeoplePage";
import { DashboardPage } from "../dashboard/DashboardPage";
import { WellPage } from "../dashboard/WellPage";
import { EstimatePage } from "../estimate/EstimatePage";
import { QuickEstimatePage } from "../estimate/QuickEstimatePage";
import { FiguresPage } from "../figures/FiguresPage";
import { HistoryPage } from "../history/HistoryPage";
import { ImportsPage } from "../imports/ImportsPage";
import { IntegrationsPage } from "../integrations/IntegrationsPage";
import { NewProjectPage } from "../projects/NewProjectPage";
import { ProjectsPage } from "../projects/ProjectsPage";
import { ReadingsPage } from "../readings/ReadingsPage";
import { ExportsPage } from "../reports/ExportsPage";
import { ReportsPage } from "../reports/ReportsPage";
import { VerifyPage } from "../reports/VerifyPage";
import { QueueSize } from "../review/QueueSize";
import { ReviewPage } from "../review/ReviewPage";
import { PhonesPage } from "../rounds/PhonesPage";
import { RoundsPage } from "../rounds/RoundsPage";
import { SetupPage } from "../setup/SetupPage";
import { t } from "../text";

interface Listed {
  step: string;
  /** Without one, it is reached only from other pages. */
  menu?: { label: string; icon: LucideIcon; count?: ComponentType };
}

export const TOP_PAGES: (Listed & { component: ComponentType; adminOnly?: boolean })[] = [
  { step: "", component: ProjectsPage, menu: { label: t("nav.projects"), icon: FolderOpen } },
  {
    step: "estimate",
    component: QuickEstimatePage,
    menu: { label: t("nav.quickEstimate"), icon: Calculator },
  },
  { step: "verify", component: VerifyPage, menu: { label: t("nav.verify"), icon: ShieldCheck } },
  { step: "admin", component: AdminPage, menu: { label: t("nav.admin"), icon: UserCog }, adminOnly: true },
  { step: "new", component: NewProjectPage },
  { step: "account", component: AccountPage },
];

export interface ProjectPage extends Listed {
  /** `item` is the next step of the address: a reading, a round, a report. */
  component: ComponentType<{ projectId: string; item?: string }>;
  needs?: ("canManage" | "isMonitored" | "hasEstimate")[];
}

export const PROJECT_PAGES: { group?: string; pages: ProjectPage[] }[] = [
  {
    pages: [
      { step: "", component: DashboardPage, menu: { label: t("nav.dashboard"), icon: Gauge } },
      { step: "setup", component: SetupPage, menu: { label: t("nav.setup"), icon: SlidersHorizontal } },
      {
        step: "estimate",
        component: EstimatePage,
        menu: { label: t("nav.estimate"), icon: TrendingUp },
        needs: ["hasEstimate", "isMonitored"],
      },
      { step: "wells", component: WellPage },
    ],
  },
  {
    group: t("nav.collect"),
    pages: [
      {
        step: "rounds",
        component: RoundsPage,
        menu: { label: t("nav.rounds"), icon: Route },
        needs: ["isMonitored"],
      },
      {
        step: "phones",
        component: PhonesPage,
        menu: { label: t("nav.phones"), icon: Smartphone },
        needs: ["isMonitored", "canManage"],
      },
      {
        step: "readings",
        component: ReadingsPage,
        menu: { label: t("nav.readings"), icon: ClipboardList },
        needs: ["isMonitored"],
      },
      {
        step: "imports",
        component: ImportsPage,
        menu: { label: t("nav.imports"), icon: FileUp },
        needs: ["canManage"],
      },
      {
        step: "review",
        component: ReviewPage,
        menu: { label: t("nav.review"), icon: ListChecks, count: QueueSize },
        needs: ["isMonitored"],
      },
    ],
  },
  {
    group: t("nav.prove"),
    pages: [
      { step: "figures", component: FiguresPage, menu: { label: t("nav.figures"), icon: Sigma } },
      { step: "reports", component: ReportsPage, menu: { label: t("nav.reports"), icon: FileText } },
      { step: "history", component: HistoryPage, menu: { label: t("nav.history"), icon: History } },
      { step: "verify", component: VerifyPage, menu: { label: t("nav.verify"), icon: ShieldCheck } },
    ],
  },
  {
    group: t("nav.share"),
    pages: [
      { step: "exports", component: ExportsPage, menu: { label: t("nav.exports"), icon: Download } },
      {
        step: "people",
        component: PeoplePage,
        menu: { label: t("nav.people"), icon: Users },
        needs: ["canManage"],
      },
      {
        step: "integrations",
        component: IntegrationsPage,
        menu: { label: t("nav.integrations"), icon: Plug },
        needs: ["canManage"],
      },
    ],
  },
];
