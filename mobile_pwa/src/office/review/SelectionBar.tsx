import { X } from "lucide-preact";
import { Button } from "../../design";
import { t } from "../text";
import { Settle } from "./Settle";
import { figuresOf, idsOf, type Part } from "./selection";

/** Stays in sight at the foot of the page for as long as anything is selected. */
export function SelectionBar(props: { parts: Part[]; onChanged: () => void; onClear: () => void }) {
  const { parts, onChanged, onClear } = props;
  if (!parts.length) return null;
  const [readings, figures] = [idsOf(parts).length, figuresOf(parts).length];
  const what = [
    readings && t("selection.readings", { count: readings }),
    figures && t("selection.figures", { count: figures }),
  ];
  return (
    <section class="card row selection" aria-label={t("selection")}>
      <Button variant="quiet" icon={X} label={t("selection.clear")} onClick={onClear} />
      <strong role="status">{t("selection.of", { what: what.filter(Boolean).join(", ") })}</strong>
      <div class="row">
        <Settle parts={parts} onChanged={onChanged} />
      </div>
    </section>
  );
}
