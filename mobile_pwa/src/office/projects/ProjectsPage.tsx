import { Archive, FolderPlus, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { Badge, Button, Empty, TextField } from "../../design";
import { RestoreNotice } from "../accounts/Restored";
import { calculation } from "../api/calculation";
import { capture } from "../api/capture";
import { Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Pager, useSlices } from "../parts/paging";
import { href, projectHref } from "../shell/router";
import { roleIn, session } from "../shell/session";
import { t } from "../text";

const A_PAGE = 24;

export function ProjectsPage() {
  const projects = useLoad(capture.projects);
  // The list must not wait for the calculation service, nor fail with it.
  const methodologies = useLoad(() => calculation.methodologies().catch(() => []));
  const titleOf = (name: string) => methodologies.data?.find((one) => one.name === name)?.title ?? name;
  const [sought, setSought] = useState("");
  const [showsArchived, setShowsArchived] = useState(false);
  const isAdmin = session.value?.caller.is_admin;
  const all = projects.data ?? [];
  const archivedCount = all.filter(({ archived }) => archived).length;
  const listed = all.filter(({ archived }) => showsArchived || !archived);
  const pages = useSlices(
    listed.filter(({ id, name }) => `${id} ${name}`.toLowerCase().includes(sought.trim().toLowerCase())),
    A_PAGE,
  );
  const add = isAdmin && (
    <Button variant="primary" icon={Plus} href={href(["new"])}>
      {t("projects.new")}
    </Button>
  );
  return (
    <Page title={t("nav.projects")} actions={all.length > 0 && add}>
      {isAdmin && <RestoreNotice />}
      {all.length > A_PAGE && (
        <TextField label={t("projects.search")} type="search" value={sought} onChange={setSought} />
      )}
      <Loaded of={projects}>
        {() =>
          all.length ? (
            <div class="projects">
              {pages.items.map(({ id, name, methodology, ledger, archived }) => (
                <a key={id} class="card stack project" href={projectHref(id)}>
                  <h2>{name}</h2>
                  <p class="muted">{titleOf(methodology)}</p>
                  <p class="row small">
                    <Badge tone="good">{methodology}</Badge>
                    <Badge>{t(`role.${roleIn(id) ?? "verifier"}`)}</Badge>
                    {archived && <Badge tone="warning">{t("archived")}</Badge>}
                    <span class="muted push">{t("ledger.entries", { count: ledger.position })}</span>
                  </p>
                </a>
              ))}
            </div>
          ) : (
            <div class="card">
              <Empty icon={FolderPlus} title={t("projects.none")}>
                <p>{t(isAdmin ? "projects.noneAdmin" : "projects.noneMember")}</p>
                <div class="row">
                  {add}
                  <Button href={href(["estimate"])}>{t("nav.quickEstimate")}</Button>
                </div>
              </Empty>
            </div>
          )
        }
      </Loaded>
      {all.length > 0 && !listed.length && <p class="muted">{t("archived.all")}</p>}
      <Pager of={pages} />
      {archivedCount > 0 && (
        <div>
          <Button variant="quiet" icon={Archive} onClick={() => setShowsArchived(!showsArchived)}>
            {showsArchived ? t("archived.hide") : t("archived.show", { count: archivedCount })}
          </Button>
        </div>
      )}
    </Page>
  );
}
