import { Check, TriangleAlert } from "lucide-preact";
import type { Reporting } from "../../api";
import { daysOfQuarter } from "../parts/days";
import { placeName, readable } from "../parts/format";
import { Card } from "../parts/layout";
import { Scrolls } from "../parts/Table";
import { useProject } from "../projects/current";
import { t } from "../text";

type Cell = Reporting["Coverage"];

function subjectOf({ subject, zone, gas }: Cell): string {
  return [t.or(`coverage.${subject}`, readable(subject)), placeName({ zone, gas })]
    .filter(Boolean)
    .join(" · ");
}

/** What each quarter has of what it needs, by what is counted and where. */
export function Completeness({ coverage }: { coverage: Cell[] }) {
  const { link } = useProject();
  if (!coverage.length) return null;
  const quarters = [...new Set(coverage.map(({ quarter }) => quarter))].sort();
  const cells = new Map(coverage.map((cell) => [`${cell.quarter} ${subjectOf(cell)}`, cell]));

  function draw(cell?: Cell) {
    if (!cell) return "–";
    const { quarter, zone, have, need } = cell;
    const Icon = have >= need ? Check : TriangleAlert;
    return (
      <a
        class={have >= need ? "tone-good" : "tone-warning"}
        href={link(["readings"], { ...daysOfQuarter(quarter), zone })}
      >
        <Icon size={14} />
        {t(have > need ? "haveOverNeed" : "haveOfNeed", { have, need })}
      </a>
    );
  }
  return (
    <Card title={t("completeness")} lead={t("completeness.lead")}>
      <Scrolls label={t("completeness")}>
        <table class="completeness" aria-label={t("completeness")}>
          <thead>
            <tr>
              <td />
              {quarters.map((quarter) => (
                <th key={quarter} scope="col">
                  {quarter}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {[...new Set(coverage.map(subjectOf))].map((subject) => (
              <tr key={subject}>
                <th scope="row">{subject}</th>
                {quarters.map((quarter) => (
                  <td key={quarter}>{draw(cells.get(`${quarter} ${subject}`))}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scrolls>
    </Card>
  );
}
