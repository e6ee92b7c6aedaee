import { SelectField } from "../../design";
import type { ProjectRole, Role } from "../api/types";
import { t } from "../text";

const PROJECT_ROLES: ProjectRole[] = ["manager", "technician", "verifier"];

/** With no value there is no project, and so only an admin to be. */
export function RoleField({ value, onChange }: { value?: Role; onChange: (role: ProjectRole) => void }) {
  if (!value) return <p class="muted">{t("role.admin.may")}</p>;
  const options = PROJECT_ROLES.map((role) => ({ value: role, label: t(`role.${role}`) }));
  return (
    <SelectField
      label={t("role")}
      hint={t(`role.${value}.may`)}
      value={value}
      options={options}
      onChange={(role) => onChange(role as ProjectRole)}
    />
  );
}
