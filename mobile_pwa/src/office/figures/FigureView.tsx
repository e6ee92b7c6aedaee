/** One figure: its equation, the same with the numbers in, and a way down into each input. */
import { ChevronRight } from "lucide-preact";
import type { Figure } from "../api/types";
import { figure as digits, placeName } from "../parts/format";
import { Card } from "../parts/layout";
import { Scrolls, Table } from "../parts/Table";
import { ReadingsById } from "../readings/ReadingsById";
import { t } from "../text";
import { Formula } from "./Formula";
import type { Graph } from "./graph";

const MOST_INLINE = 6;
/** With more numbers than this from its lists, a formula keeps their symbols. The table below has them. */
const MOST_LISTED = 18;

interface FigureProps {
  graph: Graph;
  figure: Figure;
  /** The address of a figure, or with none of the overview. */
  hrefOf: (figure?: string) => string;
}

export function FigureView(props: FigureProps) {
  const { graph, figure } = props;
  const { result, reference, formula } = graph.equationOf(figure);
  const readings = graph.readingsUnder(figure);
  const lists = Object.keys(figure.inputs).filter((input) => graph.parentsOf(figure, input).length > 1);
  const value = (
    <p class="figure-value">
      <strong>{digits(figure.value, 8)}</strong> <span class="muted">{result.unit}</span>
    </p>
  );
  return (
    <>
      <Way {...props} />
      <Card
        title={result.label}
        lead={[placeName(figure.place), reference].filter(Boolean).join(" — ")}
        actions={value}
      >
        {formula ? <Working {...props} /> : <p class="muted">{t("figure.given")}</p>}
        <Inputs {...props} />
      </Card>
      {lists.map((input) => (
        <Parts key={`${figure.id} ${input}`} input={input} {...props} />
      ))}
      {readings.length > 0 && (
        <Card title={t("figure.readings", { count: readings.length })}>
          <ReadingsById key={figure.id} ids={readings} />
        </Card>
      )}
    </>
  );
}

function Way({ graph, figure, hrefOf }: FigureProps) {
  return (
    <nav class="way small" aria-label={t("figure.way")}>
      <a href={hrefOf()}>{t("figure.overview")}</a>
      {graph.wayTo(figure).map((above) => (
        <span key={above.id}>
          <ChevronRight size={14} />
          <a href={hrefOf(above.id)}>{graph.equationOf(above).result.label}</a>
        </span>
      ))}
    </nav>
  );
}

function inputText(value: number | number[]): string {
  if (!Array.isArray(value)) return value < 0 ? `(${digits(value)})` : digits(value);
  return `{${value.length > MOST_INLINE || !value.length ? t("reading.series", { count: value.length }) : value.map((one) => digits(one)).join("; ")}}`;
}

function Working({ graph, figure, hrefOf }: FigureProps) {
  const { result, formula, variables } = graph.equationOf(figure);
  function symbol(name: string) {
    const text = variables[name]?.symbol ?? name;
    return <Formula text={/^[^({]*−/.test(text) ? `(${text})` : text} />;
  }
  const listed = [...formula.matchAll(/\[(\w+)\]/g)]
    .map(([, name = ""]) => figure.inputs[name])
    .flatMap((value) => (Array.isArray(value) && value.length <= MOST_INLINE ? value : []));
  function filledIn(name: string) {
    const value = figure.inputs[name];
    if (value === undefined || (Array.isArray(value) && listed.length > MOST_LISTED)) return symbol(name);
    const [parent, second] = graph.parentsOf(figure, name);
    return parent && !second ? <a href={hrefOf(parent.id)}>{inputText(value)}</a> : inputText(value);
  }
  return (
    <Scrolls label={t("figure.equation")}>
      <div class="working">
        <Formula text={result.symbol} />
        <p>
          = <Formula text={formula} term={symbol} />
        </p>
        <p>
          = <Formula text={formula} term={filledIn} />
        </p>
      </div>
    </Scrolls>
  );
}

function Inputs({ graph, figure, hrefOf }: FigureProps) {
  const { variables } = graph.equationOf(figure);
  function valueCell([name, value]: [string, number | number[]]) {
    const [parent, second] = graph.parentsOf(figure, name);
    if (second) return t("figure.listedBelow", { count: [value].flat().length });
    const text =
      [value]
        .flat()
        .map((one) => digits(one))
        .join("; ") || "–";
    return parent ? <a href={hrefOf(parent.id)}>{text}</a> : <span class="values">{text}</span>;
  }
  function sourceOf([name]: [string, unknown]) {
    const [parent] = graph.parentsOf(figure, name);
    return parent && graph.equationOf(parent).reference;
  }
  return (
    <Table
      label={t("figure.inputs")}
      rows={Object.entries(figure.inputs)}
      columns={[
        { head: t("figure.symbol"), cell: ([name]) => <Formula text={variables[name]?.symbol ?? name} /> },
        { head: t("figure.input"), cell: ([name]) => variables[name]?.label },
        { head: t("value"), numeric: true, cell: valueCell },
        { head: t("unit"), cell: ([name]) => variables[name]?.unit },
        { head: t("source"), cell: sourceOf },
      ]}
    />
  );
}

/** An input that is a list of other figures: the slices of a period, the wells of a sample. */
function Parts({ graph, figure, hrefOf, input }: FigureProps & { input: string }) {
  const title = graph.equationOf(figure).variables[input]?.label ?? input;
  return (
    <Card title={title}>
      <Table
        label={title}
        pageSize={15}
        rows={graph.parentsOf(figure, input)}
        columns={[
          {
            head: t("figure"),
            cell: (part) => <a href={hrefOf(part.id)}>{graph.equationOf(part).result.label}</a>,
          },
          { head: t("figure.place"), cell: (part) => placeName(part.place) },
          {
            head: t("value"),
            numeric: true,
            cell: (part) => `${digits(part.value)} ${graph.equationOf(part).result.unit}`,
          },
        ]}
      />
    </Card>
  );
}
