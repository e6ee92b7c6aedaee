import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { formatDate, formatDateTime } from "../../i18n";
import { figure } from "./format";

export interface Line {
  label: string;
  values: (number | null)[];
  style?: "line" | "points" | "bound";
}

interface ChartProps {
  label: string;
  /** `time` is the site's clock read as UTC, in milliseconds. */
  axis: { label: string; type: "time" | "whole"; values: number[] };
  /** Two of style `bound`, the lower first, have the band between them shaded. */
  lines: Line[];
}

const INK = "#3f4d48";
const BRAND = "#0b4a3c";
const GRID = { stroke: "#e8ece7", width: 1 };
const HEIGHT_PX = 220;

function seriesOf({ label, style = "line" }: Line): uPlot.Series {
  const looks = {
    line: { stroke: BRAND, width: 2 },
    points: { stroke: BRAND, paths: () => null, points: { show: true, size: 6, fill: BRAND } },
    bound: { stroke: "#8fbfa5", width: 1, points: { show: false } },
  };
  return { label, value: (_, value) => (value == null ? "–" : figure(value, 4)), ...looks[style] };
}

function optionsOf({ axis, lines }: ChartProps, width: number): uPlot.Options {
  const isTime = axis.type === "time";
  const [low, high] = lines.flatMap((line, index) => (line.style === "bound" ? [index + 1] : []));
  const shared = { stroke: INK, grid: GRID, ticks: GRID };
  const tick = (value: number) =>
    isTime ? formatDate(value, "UTC") : Number.isInteger(value) ? `${value}` : "";
  const exact = (value: number) => (isTime ? formatDateTime(value, "UTC") : `${value}`);
  return {
    width,
    height: HEIGHT_PX,
    ms: 1,
    padding: [12, 36, 0, 0],
    tzDate: (epochMs) => uPlot.tzDate(new Date(epochMs), "Etc/UTC"),
    scales: { x: { time: isTime } },
    series: [
      { label: axis.label, value: (_, value) => (value == null ? "–" : exact(value)) },
      ...lines.map(seriesOf),
    ],
    bands: low && high ? [{ series: [high, low], fill: "#dff0e6" }] : [],
    axes: [
      { ...shared, size: 30, space: isTime ? 100 : 50, values: (_, ticks) => ticks.map(tick) },
      { ...shared, size: 70, values: (_, ticks) => ticks.map((value) => figure(value)) },
    ],
  };
}

export function Chart(props: ChartProps) {
  const element = useRef<HTMLElement>(null);
  const data: uPlot.AlignedData = [props.axis.values, ...props.lines.map((line) => line.values)];
  useEffect(() => {
    const parent = element.current;
    if (!parent) return;
    const plot = new uPlot(optionsOf(props, parent.clientWidth), data, parent);
    const resizes = new ResizeObserver(() => plot.setSize({ width: parent.clientWidth, height: HEIGHT_PX }));
    resizes.observe(parent);
    return () => {
      resizes.disconnect();
      plot.destroy();
    };
  }, [JSON.stringify(data)]);
  return <figure ref={element} class="chart" aria-label={props.label} />;
}
