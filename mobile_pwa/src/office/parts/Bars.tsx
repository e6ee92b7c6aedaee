import type { ComponentChildren } from "preact";

export interface Bar {
  label: ComponentChildren;
  /** Where it starts: 0, but for a step of a waterfall or a range. */
  from?: number;
  to: number;
  text: string;
  tone?: "gain" | "loss" | "total";
  href?: string;
}

/** Horizontal bars on one scale. Each has its value as text, so the bar itself is only decoration. */
export function Bars({ bars, fromZero = true }: { bars: Bar[]; fromZero?: boolean }) {
  const ends = [...bars.flatMap(({ from = 0, to }) => [from, to]), ...(fromZero ? [0] : [])];
  const least = Math.min(...ends);
  const percent = (length: number) => `${(100 * length) / (Math.max(...ends) - least || 1)}%`;
  return (
    <div class="bars">
      {bars.map(({ label, from = 0, to, text, tone = "gain", href }, index) => {
        const Row = href ? "a" : "div";
        const style = {
          marginLeft: percent(Math.min(from, to) - least),
          width: percent(Math.abs(to - from)),
        };
        return (
          <Row key={index} class={`bar ${tone}`} href={href}>
            <span>{label}</span>
            <span class="bar-track">
              <span style={style} />
            </span>
            <span class="numeric">{text}</span>
          </Row>
        );
      })}
    </div>
  );
}
