/** Who is recording, on a phone that a crew shares. */
import { computed } from "@preact/signals";
import { siteDay } from "../../i18n";
import { nowMs } from "../device/clock";
import { preference } from "../store/preferences";
import { enrolment, pack } from "../store/state";

const choices = preference<Record<string, { name: string; day: string }>>("people", {});

const today = computed(() => siteDay(nowMs.value, pack.value?.site.timezone));

/** Those whom the office has listed for this phone. */
export const people = computed(() => pack.value?.people ?? []);

/** A choice ends with the site's day, so that nobody records under yesterday's name. */
export const person = computed(() => {
  if (people.value.length < 2) return people.value[0];
  const choice = choices.value[enrolment.value?.projectId ?? ""];
  return choice?.day === today.value && people.value.includes(choice.name) ? choice.name : undefined;
});

/** Whether a round is assigned to whoever is recording, or to the phone itself. */
export const isAssigned = (names: string[]) =>
  names.some((name) => name === person.value || name === enrolment.value?.name);

export function choosePerson(name: string): void {
  choices.value = { ...choices.value, [enrolment.value?.projectId ?? ""]: { name, day: today.value } };
}
