/** The menu, and the page beside it. */
import { CircleUser, LogOut, type LucideIcon, Menu, X } from "lucide-preact";
import type { ComponentChildren, ComponentType } from "preact";
import { useEffect, useErrorBoundary, useRef, useState } from "preact/hooks";
import { Button, Logo } from "../../design";
import { accounts } from "../api/accounts";
import { ActionButton } from "../parts/actions";
import { asApiError, Failure } from "../parts/loading";
import { t } from "../text";
import { TOP_PAGES } from "./pages";
import { href, route } from "./router";
import { session } from "./session";

export function MenuItem(props: {
  href: string;
  label: string;
  icon: LucideIcon;
  count?: ComponentType;
  current: boolean;
}) {
  return (
    <a class="menu-item" href={props.href} aria-current={props.current ? "page" : undefined}>
      <props.icon size={18} />
      <span>{props.label}</span>
      {props.count && <props.count />}
    </a>
  );
}

function TopMenu() {
  const [first = ""] = route.value.steps;
  const isAdmin = session.value?.caller.is_admin;
  return TOP_PAGES.map(
    ({ step, menu, adminOnly }) =>
      menu &&
      (isAdmin || !adminOnly) && (
        <MenuItem key={step} {...menu} href={href([step])} current={step === first} />
      ),
  );
}

/** A fresh page, so that nothing of one person's work is left in memory for the next. */
async function signOut(): Promise<void> {
  await accounts.signOut();
  sessionStorage.clear();
  location.assign(location.pathname);
}

export function Frame({ menu, children }: { menu?: ComponentChildren; children: ComponentChildren }) {
  const [isOpen, setOpen] = useState(false);
  const main = useRef<HTMLElement>(null);
  const path = route.value.steps.join("/");
  useEffect(() => {
    setOpen(false);
    scrollTo(0, 0);
    // As on a real page load, the keyboard and the screen reader start from the new page.
    main.current?.focus({ preventScroll: true });
  }, [path]);
  return (
    <div class="shell">
      <header class="sidebar">
        <div>
          <div class="row spread">
            <a href={href([])}>
              <Logo />
            </a>
            <Button
              variant="quiet"
              class="menu-toggle"
              icon={isOpen ? X : Menu}
              label={t("nav.menu")}
              onClick={() => setOpen(!isOpen)}
            />
          </div>
          <nav class={isOpen ? "menu open" : "menu"} aria-label={t("nav.menu")}>
            {menu ?? <TopMenu />}
            <span class="menu-end" />
            <div class="menu-account">
              <MenuItem
                href={href(["account"])}
                label={session.value?.caller.name ?? ""}
                icon={CircleUser}
                current={path === "account"}
              />
              <ActionButton variant="quiet" icon={LogOut} label={t("signOut")} action={signOut} />
            </div>
          </nav>
        </div>
      </header>
      <main ref={main} tabIndex={-1}>
        <Guard path={path}>{children}</Guard>
      </main>
    </div>
  );
}

/** A page that can't be drawn says so, and leaves the menu working. */
function Guard({ path, children }: { path: string; children: ComponentChildren }) {
  const [error, reset] = useErrorBoundary((caught) => reportError(caught));
  useEffect(() => error && reset(), [path]);
  return error ? (
    <div class="page">
      <Failure error={asApiError(error)} retry={reset} />
    </div>
  ) : (
    children
  );
}
