/** Loads a project, and shows the page of it that the address names. */

import { calculation } from "../api/calculation";
import { capture } from "../api/capture";
import { upkeep } from "../api/upkeep";
import { Loaded, sentence, useLoad } from "../parts/loading";
import { NotFound } from "../parts/NotFound";
import { Frame, MenuItem } from "../shell/Frame";
import { PROJECT_PAGES, type ProjectPage } from "../shell/pages";
import { href, projectHref } from "../shell/router";
import { roleIn } from "../shell/session";
import { t } from "../text";
import { ArchivedNotice } from "./archiving";
import { CurrentProject, type OpenProject } from "./current";

async function openProject(id: string) {
  // Readings and rounds must stay within reach while the calculation service is down.
  const [{ project, etag }, { archived }, methodologies] = await Promise.all([
    capture.project(id),
    upkeep.summary(id),
    calculation.methodologies().catch(() => []),
  ]);
  const methodology = methodologies.find((known) => known.name === project.methodology);
  const role = roleIn(id);
  return {
    id,
    project,
    etag,
    archived,
    methodology,
    canManage: role === "admin" || role === "manager",
    isMonitored: methodology?.monitored ?? true,
    hasEstimate: methodology?.has_estimate ?? true,
  };
}

export function ProjectFrame({ id, steps: [step = "", item] }: { id: string; steps: string[] }) {
  const load = useLoad(() => openProject(id), [id]);
  const open = load.data && { ...load.data, reload: load.reload };
  const page = PROJECT_PAGES.flatMap(({ pages }) => pages).find((listed) => listed.step === step);
  if (roleIn(id) === "technician")
    return (
      <Frame>
        <NotFound title={t("projects.technician")} why={t("projects.technicianWhy")} />
      </Frame>
    );
  if (load.error && [404, 422].includes(load.error.status))
    return (
      <Frame>
        <NotFound why={sentence(load.error.message)} />
      </Frame>
    );
  if (!open)
    return (
      <Frame menu={load.error ? undefined : <span />}>
        <div class="page">
          <Loaded of={load}>{() => null}</Loaded>
        </div>
      </Frame>
    );
  return (
    <Frame menu={<ProjectMenu open={open} step={step} />}>
      {/* Its managers keep their pages, to revoke access there, but no page offers a change. */}
      <CurrentProject value={{ ...open, canManage: open.canManage && !open.archived }}>
        {open.archived && <ArchivedNotice mayBringBack={open.canManage} />}
        {!page ? (
          <NotFound />
        ) : page.needs?.includes("canManage") && !open.canManage ? (
          <NotFound title={t("managersOnly")} why={t("role.verifier.may")} />
        ) : (
          <page.component projectId={id} item={item} />
        )}
      </CurrentProject>
    </Frame>
  );
}

function ProjectMenu({ open, step }: { open: OpenProject; step: string }) {
  const applies = ({ needs = [] }: ProjectPage) => needs.every((need) => open[need]);
  return (
    <>
      <a class="menu-project" href={href([])} title={t("nav.switch")}>
        <strong>{open.project.name}</strong>
        <span class="small">{`${open.project.methodology} · ${t(`role.${roleIn(open.id) ?? "verifier"}`)}`}</span>
      </a>
      {PROJECT_PAGES.map(({ group, pages }) => [
        group && pages.some(applies) && (
          <span key={group} class="menu-group">
            {group}
          </span>
        ),
        pages
          .filter(applies)
          .map(
            (page) =>
              page.menu && (
                <MenuItem
                  key={page.step}
                  {...page.menu}
                  href={projectHref(open.id, page.step ? [page.step] : [])}
                  current={page.step === step}
                />
              ),
          ),
      ])}
    </>
  );
}
