import { Button, Field, Notice } from "../../design";
import { LANGUAGES } from "../../i18n/languages";
import { speech } from "../../i18n/locale";
import { chooseLanguage, missingLanguage } from "../language";
import { t } from "../text";
import { reloadIfReachable } from "./Later";

export function LanguagePicker() {
  const language = missingLanguage.value ?? speech.value.language;
  return (
    <Field label={t("language.label")} hint={t("language.byModel")}>
      {(control) => (
        <select
          {...control}
          name="language"
          value={language}
          onChange={(event) => chooseLanguage(event.currentTarget.value)}
        >
          {Object.entries(LANGUAGES).map(([code, name]) => (
            <option key={code} value={code} lang={code}>
              {name}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function LanguageCaution() {
  const name = LANGUAGES[missingLanguage.value ?? ""];
  if (!name) return null;
  return (
    <Notice tone="warning" title={t("language.failed", { language: name })}>
      <Button onClick={reloadIfReachable}>{t("retry")}</Button>
    </Notice>
  );
}
