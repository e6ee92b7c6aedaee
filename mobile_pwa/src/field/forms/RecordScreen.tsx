import { ChevronRight, ScanLine } from "lucide-preact";
import { Button } from "../../design";
import type { Pack } from "../pack";
import { Screen } from "../shell/Screen";
import { t } from "../text";
import { formNamesOf } from "./definitions";
import { formTitle } from "./layout";
import { Unfinished } from "./Unfinished";

/** Every form that this project takes, for readings outside a round. */
export function RecordScreen({ pack }: { pack: Pack }) {
  return (
    <Screen tab="new">
      <h2 class="headline">{t("record.title")}</h2>
      <Unfinished />
      {pack.site.wells.length > 0 && (
        <Button variant="primary" icon={ScanLine} href="#/scan">
          {t("scan.well")}
        </Button>
      )}
      <ul class="list">
        {formNamesOf(Object.keys(pack.reading_schemas)).map((name) => (
          <li key={name}>
            <a href={`#/new/${name}`}>
              <span class="list-text">
                <strong>{formTitle(name)}</strong>
                <span class="muted small">{t.or(`about.${name}`, "")}</span>
              </span>
              <ChevronRight />
            </a>
          </li>
        ))}
      </ul>
    </Screen>
  );
}
