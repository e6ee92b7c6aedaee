import { Button } from "../design";
import { common, unitSymbol } from "../i18n";
import type { Doubt } from "./doubts";
import type { Unit } from "./units";

/** A button for each unit that a doubted number is likely to be in. */
export function TakeUnit({ doubt, onTake }: { doubt: Doubt; onTake: (doubt: Doubt, unit: Unit) => void }) {
  if (doubt.likely.length === 0) return null;
  return (
    <div class="row">
      {doubt.likely.map((unit, place) => (
        <Button
          key={unit.symbol}
          class="grow"
          variant={place ? undefined : "primary"}
          onClick={() => onTake(doubt, unit)}
        >
          {common("doubt.take", { unit: unitSymbol(unit.symbol) })}
        </Button>
      ))}
    </div>
  );
}
