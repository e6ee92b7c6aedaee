/** Which language the phone speaks: the one that was chosen here, or else the browser's. */
import { signal } from "@preact/signals";
import { browserLanguage, fetchSpeech, isOffered } from "../i18n/languages";
import { isRightToLeft, type Speech, speech } from "../i18n/locale";
import { preference } from "./store/preferences";

const chosen = preference("language", "");
const wanted = () => (isOffered(chosen.value) ? chosen.value : browserLanguage());

/** The language that is wanted, while another is shown because it could not be fetched. */
export const missingLanguage = signal<string | undefined>(undefined);

/** Screens are drawn again in place, so what is typed in them stays. */
function speak(next: Speech): void {
  speech.value = next;
  document.documentElement.lang = next.language;
  document.documentElement.dir = isRightToLeft() ? "rtl" : "ltr";
}

/** Gives whether it could be fetched. */
async function speakWanted(): Promise<boolean> {
  const language = wanted();
  const fetched = await fetchSpeech(language).catch(() => undefined);
  // On a slow link, an earlier choice can arrive after a later one.
  if (language === wanted()) {
    missingLanguage.value = fetched ? undefined : language;
    if (fetched) speak(fetched);
  }
  return fetched !== undefined;
}

export function chooseLanguage(language: string): void {
  chosen.value = language;
  speakWanted();
}

/** Fails only if English can't be fetched either. */
export async function startSpeaking(): Promise<void> {
  if (!(await speakWanted())) speak(await fetchSpeech("en"));
}
