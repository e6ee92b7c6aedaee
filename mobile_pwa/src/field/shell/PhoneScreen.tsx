import { CircleCheck, Download, LogOut, QrCode, TriangleAlert } from "lucide-preact";
import { Button, SelectField } from "../../design";
import { person } from "../crew/person";
import { install, offlineReady, storageKept } from "../device/install";
import { position } from "../device/position";
import type { Enrolment } from "../store/database";
import { chosenProject, enrolments, packs, projectDrafts, projectEntries } from "../store/state";
import { leave } from "../sync/enrol";
import { isExported } from "../sync/export";
import { t } from "../text";
import { EvictionWarning } from "./Cautions";
import { LanguagePicker } from "./Language";
import { Screen } from "./Screen";
import { ThemeChoice } from "./ThemeChoice";

function Readiness() {
  const checks = { offline: offlineReady.value, storage: storageKept.value, position: position.value };
  return (
    <ul class="card plain stack">
      {Object.entries(checks).map(([name, isReady]) => (
        <li key={name} class="actions">
          {isReady ? <CircleCheck class="done" /> : <TriangleAlert class="odd" />}
          {t(`ready.${name as keyof typeof checks}${isReady ? "" : "Not"}`)}
        </li>
      ))}
    </ul>
  );
}

function ProjectChoice({ current }: { current: string }) {
  const options = enrolments.value.map(({ projectId }) => ({
    value: projectId,
    label: packs.value.find((stored) => stored.projectId === projectId)?.pack.site.name ?? projectId,
  }));
  const choose = (projectId: string) => {
    chosenProject.value = projectId;
  };
  return (
    options.length > 1 && (
      <SelectField label={t("phone.project")} value={current} options={options} onChange={choose} />
    )
  );
}

export function PhoneScreen({ phone }: { phone: Enrolment }) {
  const holdsWork = projectDrafts.value.length > 0 || projectEntries.value.some(isExported);
  return (
    <Screen tab="phone">
      <div>
        <h2 class="headline">{t("phone.title")}</h2>
        <p class="muted">
          {person.value
            ? t("phone.authors", { person: person.value, name: phone.name })
            : t("phone.author", { name: phone.name })}
        </p>
      </div>
      <ProjectChoice current={phone.projectId} />
      <LanguagePicker />
      <ThemeChoice />
      <Readiness />
      <EvictionWarning isOpen />
      {install.value && storageKept.value && (
        <Button icon={Download} onClick={install.value}>
          {t("phone.install")}
        </Button>
      )}
      <Button icon={QrCode} href="#/enrol">
        {t("phone.enrol")}
      </Button>
      <Button
        variant="danger"
        icon={LogOut}
        disabled={holdsWork}
        onClick={() => confirm(t("phone.leaveSure")) && leave(phone.projectId)}
      >
        {t("phone.leave")}
      </Button>
      {holdsWork && <p class="muted small">{t("phone.holdsWork")}</p>}
    </Screen>
  );
}
