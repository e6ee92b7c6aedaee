import { Ban } from "lucide-preact";
import { Button } from "../../design";
import type { Pack } from "../pack";
import type { Draft } from "../store/database";
import { t } from "../text";

function pathFrom({ form, roundId, stop, values }: Draft): string | undefined {
  if (roundId && stop !== undefined) return `/round/${roundId}/${stop}/unmeasured`;
  return form === "vent" && values.well ? `/new/unmeasured/${encodeURIComponent(values.well)}` : undefined;
}

/** Leads from the form of a stop or a well to the report that it can't be measured. */
export function CantMeasure({ draft, pack }: { draft: Draft; pack: Pack }) {
  const path = !draft.replaces && "unmeasured" in pack.reading_schemas && pathFrom(draft);
  if (!path) return null;
  return (
    <Button icon={Ban} href={`#${path}`}>
      {t("unmeasured.title")}
    </Button>
  );
}
