import { Check, UserRound } from "lucide-preact";
import { useRef } from "preact/hooks";
import { Button } from "../../design";
import { enrolment } from "../store/state";
import { t } from "../text";
import { choosePerson, people, person } from "./person";
import "./crew.css";

/** One line on every screen of a shared phone. It stands open until somebody answers. */
export function WhoRecords() {
  const fold = useRef<HTMLDetailsElement>(null);
  const name = person.value;
  if (people.value.length === 0) return null;
  function choose(chosen: string) {
    choosePerson(chosen);
    fold.current?.removeAttribute("open");
  }
  return (
    <details ref={fold} class={name ? "fold who" : "fold who unanswered"} open={!name}>
      <summary>
        <UserRound size={20} />
        {name ? t("crew.recording", { name }) : t("crew.ask")}
      </summary>
      <div class="stack tight">
        {people.value.map((one) => (
          <Button key={one} icon={one === name ? Check : undefined} onClick={() => choose(one)}>
            <bdi>{one}</bdi>
          </Button>
        ))}
        <p class="small">
          {t(name ? "crew.missing" : "crew.untilThen", { name: enrolment.value?.name ?? "" })}
        </p>
      </div>
    </details>
  );
}
