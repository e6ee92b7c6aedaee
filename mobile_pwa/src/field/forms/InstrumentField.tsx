import { useState } from "preact/hooks";
import { SelectField, TextField, type TextFieldProps } from "../../design";
import { t } from "../text";
import type { Column } from "./layout";

/** No listed name begins with a space. */
const SPARE = " spare";

/** One of the instruments that fit, or a spare by its name. */
export function InstrumentField({ column, ...field }: TextFieldProps & { column: Column }) {
  const [wantsSpare, setWantsSpare] = useState(false);
  const isSpare = wantsSpare || (!!field.value && !column.choices.includes(field.value));
  const options = [
    { value: "", label: t("form.choose") },
    ...column.choices.map((id) => ({ value: id, label: id })),
    { value: SPARE, label: t("form.spare") },
  ];
  function choose(chosen: string) {
    setWantsSpare(chosen === SPARE);
    field.onChange(chosen === SPARE ? "" : chosen);
  }
  if (!isSpare) return <SelectField {...field} options={options} onChange={choose} />;
  return (
    <>
      <SelectField label={field.label} value={SPARE} options={options} onChange={choose} />
      <div class="spare">
        <TextField
          {...field}
          label={t("form.spareName")}
          hint={field.hint || t("form.spareHelp")}
          maxLength={column.maxLength}
          autocomplete="off"
          onChange={(name) => {
            setWantsSpare(true);
            field.onChange(name);
          }}
        />
      </div>
    </>
  );
}
