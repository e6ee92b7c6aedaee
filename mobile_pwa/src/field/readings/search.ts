/** Finding readings by any of their words, as a person in a hurry types them. */
import { speech } from "../../i18n/locale";
import { formNameOf } from "../forms/definitions";
import { formTitle } from "../forms/layout";
import type { Entry } from "../store/database";
import { valueText } from "./describe";

/** Arabic letters that people write for one another. The hamza's forms go with the accents. */
const SAME_LETTERS: Record<string, string> = { ى: "ي", ة: "ه" };
const UNSEARCHED = ["id", "kind", "corrects", "round_id", "taken_at", "date", "from", "to"];

/** Without case, accents, spaces or punctuation, so that `abc123` finds the plate `ABC-123`. */
function folded(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[ىة]/g, (letter) => SAME_LETTERS[letter] ?? letter)
    .replace(/[^\p{L}\p{N}\n]|ـ/gu, "");
}

const known = new WeakMap<Entry, { language: string; words: string }>();

function wordsOf(entry: Entry): string {
  const { language } = speech.value;
  const kept = known.get(entry);
  if (kept?.language === language) return kept.words;
  const { reading, person = "", voiding } = entry;
  const texts = Object.entries(reading).flatMap(([column, value]) =>
    typeof value === "string" && !UNSEARCHED.includes(column) ? valueText(column, value) : [],
  );
  const words = folded([formTitle(formNameOf(reading)), person, voiding?.reason ?? "", ...texts].join("\n"));
  known.set(entry, { language, words });
  return words;
}

/** Those that have every word of the query. */
export function search(among: Entry[], query: string): Entry[] {
  const wanted = query.split(/\s+/).map(folded).filter(Boolean);
  return wanted.length ? among.filter((entry) => wanted.every((one) => wordsOf(entry).includes(one))) : among;
}
