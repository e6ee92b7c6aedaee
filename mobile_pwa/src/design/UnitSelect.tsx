import { ChevronDown } from "lucide-preact";
import { common, unitSymbol } from "../i18n";

interface UnitSelectProps<Unit> {
  /** Of the value that it is the unit of. */
  name: string;
  /** The value's own unit comes first. Any other is marked, so that it is not overlooked. */
  units: Unit[];
  chosen: Unit;
  onChange: (unit: Unit) => void;
}

/** The list lies unseen over the symbol, since a list is as wide as its longest choice. */
export function UnitSelect<Unit extends { symbol: string }>(props: UnitSelectProps<Unit>) {
  const { name, units, chosen, onChange } = props;
  const listed = units.some(({ symbol }) => symbol === chosen.symbol) ? units : [...units, chosen];
  return (
    <span class={chosen.symbol === units[0]?.symbol ? "unit-select" : "unit-select other"}>
      <bdi aria-hidden="true">{unitSymbol(chosen.symbol)}</bdi>
      <ChevronDown size={14} />
      <select
        aria-label={common("unitOf", { name })}
        value={chosen.symbol}
        onChange={(event) => onChange(listed[event.currentTarget.selectedIndex] ?? chosen)}
      >
        {listed.map(({ symbol }) => (
          <option key={symbol} value={symbol}>
            {unitSymbol(symbol)}
          </option>
        ))}
      </select>
    </span>
  );
}
