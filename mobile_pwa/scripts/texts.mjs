/** Prints the field app's text as JSON, for the tests and for whoever reviews a translation. */
import { readdir } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";

const folder = fileURLToPath(new URL("../src/i18n/", import.meta.url));
const load = async (path) => (await runnerImport(folder + path, { logLevel: "error" })).module;

/** Each plural form with the counts up to 1,000 that take it. Some languages have one more, for millions. */
function pluralForms(language) {
  const [rules, forms] = [new Intl.PluralRules(language), { other: [] }];
  for (let count = 0; count <= 1_000; count++) {
    const form = rules.select(count);
    forms[form] = [...(forms[form] ?? []), count];
  }
  return forms;
}

const languages = {};
for (const file of ["en.ts", ...(await readdir(`${folder}translations`))]) {
  const code = file.replace(".ts", "");
  const { default: messages } = await load(code === "en" ? "en/field/index.ts" : `translations/${file}`);
  languages[code] = { messages, forms: pluralForms(code) };
}
console.log(JSON.stringify(languages));
