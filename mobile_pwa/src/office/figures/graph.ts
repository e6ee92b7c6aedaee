/** A trace as a graph, to walk down from a total to its readings and back up. */
import { useMemo } from "preact/hooks";
import type { Figure, Trace } from "../api/types";
import { type Variable, variableAt } from "./symbolsAt";

export class Graph {
  private readonly byId: Map<string, Figure>;
  /** For each figure, the first that uses it on the shortest way down from a total. */
  private readonly usedBy = new Map<string, Figure>();

  constructor(readonly trace: Trace) {
    this.byId = new Map(trace.figures.map((figure) => [figure.id, figure]));
    const top = this.find("creditable_tco2e");
    const reached = new Set([
      ...(top ? [top] : []),
      ...Object.keys(trace.roots).flatMap((key) => (top ? [] : (this.find(key) ?? []))),
    ]);
    // A set that grows while it is walked is a queue without repeats.
    for (const figure of reached) {
      for (const parent of this.parentsOf(figure).filter((one) => !reached.has(one))) {
        this.usedBy.set(parent.id, figure);
        reached.add(parent);
      }
    }
  }

  /** By its id, or by the key of the result that it is, such as "baseline_tco2e". */
  find(name: string): Figure | undefined {
    return this.byId.get(name) ?? this.byId.get(this.trace.roots[name] ?? "");
  }

  /** In the symbols of the figure's place. */
  equationOf({ equation: key, place }: Figure): Trace["equations"][string] {
    const equation = this.trace.equations[key];
    const at = (variable: Variable) => variableAt(variable, place);
    const variables = Object.entries(equation?.variables ?? {}).map(([name, one]) => [name, at(one)]);
    return {
      formula: "",
      expression: "",
      reference: "",
      ...equation,
      result: at(equation?.result ?? { symbol: "", unit: "", label: key }),
      variables: Object.fromEntries(variables),
    };
  }

  /** The figures behind one input, or behind all of them. */
  parentsOf(figure: Figure, input?: string): Figure[] {
    const ids = input ? (figure.parents[input] ?? []) : Object.values(figure.parents).flat();
    return ids.flatMap((id) => this.byId.get(id) ?? []);
  }

  /** From the total down to just above the figure. */
  wayTo(figure: Figure): Figure[] {
    const user = this.usedBy.get(figure.id);
    return user ? [...this.wayTo(user), user] : [];
  }

  /** Every reading that a figure rests on, through however many others. */
  readingsUnder(figure: Figure): string[] {
    const reached = new Set([figure]);
    for (const one of reached) for (const parent of this.parentsOf(one)) reached.add(parent);
    return [...new Set([...reached].flatMap((one) => one.readings))];
  }

  /** The part of a total that belongs to one year, or to the slice that begins on one day. */
  shareOf(key: string, when: number | string): Figure | undefined {
    const total = this.find(key);
    return (
      total && this.parentsOf(total).find(({ place }) => place.first_day === when || place.year === when)
    );
  }

  /** Links to figures, by a result's key and, for a share of it, its year or first day. */
  linker(hrefOf: (figureId: string) => string): Traced {
    return (key, when) => {
      const figure = when === undefined ? this.find(key) : this.shareOf(key, when);
      return figure && hrefOf(figure.id);
    };
  }
}

export type Traced = (key: string, when?: number | string) => string | undefined;

export const untraced: Traced = () => undefined;

export function useGraph(trace?: Trace | null): Graph | undefined {
  return useMemo(() => (trace ? new Graph(trace) : undefined), [trace]);
}
