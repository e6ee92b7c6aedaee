import { CheckField } from "../../design";
import { standingOf } from "../accounts/Tokens";
import { capture } from "../api/capture";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { t } from "../text";

/** Picks from the enrolled phones and the people who share them. */
export function Assignees({ value, onChange }: { value: string[]; onChange: (names: string[]) => void }) {
  const { id } = useProject();
  const devices = useLoad(() => capture.devices(id), [id]);
  const enrolled =
    devices.data
      ?.filter((device) => standingOf(device) === "active")
      .flatMap(({ name, people = [] }) => [name, ...people]) ?? [];
  const names = [...new Set([...enrolled, ...value])].sort();
  const toggle = (name: string, on: boolean) =>
    onChange(on ? [...value, name] : value.filter((other) => other !== name));
  return (
    <fieldset>
      <legend>
        <strong>{t("round.assigned")}</strong>
      </legend>
      <Loaded of={devices}>
        {() => (
          <>
            {names.map((name) => (
              <CheckField
                key={name}
                label={name}
                checked={value.includes(name)}
                onChange={(on) => toggle(name, on)}
              />
            ))}
            <p class="field-hint">{t(names.length ? "round.assignHint" : "round.noPhones")}</p>
          </>
        )}
      </Loaded>
    </fieldset>
  );
}
