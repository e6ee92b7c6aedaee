import { ChevronRight, ScanLine } from "lucide-preact";
import { Button } from "../../design";
import type { Pack } from "../pack";
import { Screen } from "../shell/Screen";
import { t } from "../text";
import { formNamesOf } from "./definitions";
import { formTitle } from "./layout";
import { Unfinished } from "./Unfinished";

/** The day's work first, and the paperwork last. */
const ORDER =
  `delivery compost oxygen composition vent chamber surface mass_flux check methane unmeasured unmapped_well
  meter fuel transport core electricity invoice logger`.split(/\s+/);

function formsOf(pack: Pack): string[] {
  const offered = formNamesOf(Object.keys(pack.reading_schemas));
  // Outside a round, only a well can be reported as not measured.
  return [...new Set([...ORDER, ...offered])].filter(
    (name) => offered.includes(name) && (name !== "unmeasured" || pack.site.wells.length > 0),
  );
}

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
        {formsOf(pack).map((name) => (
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
