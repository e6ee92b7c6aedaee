"""The summary's quarters, and the tables of part D."""

import re
from datetime import timedelta
from functools import cache

import pytest

from fluxledger_calculation import engine
from fluxledger_cli.simulator import landfill
from fluxledger_reporting.documents.pdf.pages import charts, parameters
from fluxledger_reporting.documents.pdf.pages.formats import fixed
from fluxledger_schemas.base import Period
from fluxledger_schemas.trace import Parameter, Spread, Variable
from tests.support.reports import case, content_of, html_of, text_of


@cache
def part_quarters():
    period = Period(first_day="2024-03-01", last_day="2024-07-10")
    return engine.calculate(landfill(wells=10), period, trace=False)


def test_each_quarter_stands_against_its_days_share_of_the_estimate():
    result = part_quarters()
    estimates = [each.estimated_reductions_tco2e for each in result.slices]
    assert estimates == pytest.approx(
        [result.estimated_reductions_tco2e * days / 132 for days in (31, 91, 10)]
    )
    achieved = [each.reductions_tco2e for each in (*result.slices, result)]
    assert text_of(charts.quarters(result)).endswith(
        f"2024-Q1 2024-Q2 2024-Q3 Period Days 31 91 10 132 Achieved {' '.join(map(fixed, achieved))} "
        f"Estimated {' '.join(map(fixed, [*estimates, result.estimated_reductions_tco2e]))}"
    )


def test_a_long_period_has_its_figures_by_year_or_by_several():
    def names(quarters):
        first = part_quarters().slices[1]
        days = [first.period.first_day + timedelta(days=15 + 91.3 * n) for n in range(quarters)]
        slices = [
            first.model_copy(update={"quarter": str(day), "period": Period(first_day=day, last_day=day)})
            for day in days
        ]
        _, columns = charts.columns_of_quarters(slices)
        assert [each for _, own in columns for each in own] == slices
        return [name for name, _ in columns]

    assert len(names(9)) == 9
    assert names(40) == [str(year) for year in range(2024, 2035)]
    assert names(48) == ["2024–25", "2026–27", "2028–29", "2030–31", "2032–33", "2034–35", "2036"]


def test_a_report_shows_what_was_withheld_and_what_was_not_provided():
    text = text_of(html_of(content_of(case("aeration-gaps"), "2024-07-01", "2024-12-31")))
    assert re.search(
        r"Achieved −\d\.\d [\d. ]+ Withheld 6\d\d\.\d 0\.0 6\d\d\.\d Reductions by quarter", text
    )
    assert "Ex ante estimate for these days: Not provided." in text
    assert re.search(r"Electricity used\. 6 records\. Frequency: [^.]+\. \d\.\d+ MWh", text)
    assert re.search(r"ANEMO-1\. 2024-Q3 2024-Q4 19 wells [\d.]+ to [\d.]+ Not provided [\d.]+ m/s", text)
    assert "Does not apply: N₂O is measured" in text
    assert re.findall(r"D\.[123] (Data and parameters (?:not )?monitored|Other values used)", text)[-3:] == [
        "Data and parameters not monitored",
        "Data and parameters monitored",
        "Other values used",
    ]


def test_small_means_give_their_power_of_ten_to_the_unit():
    def written(mean):
        spread = Spread(least=0, greatest=2 * mean, count=2, of="well")
        variable = Variable(symbol="MC", unit="t/m³", label="Content")
        [group] = parameters.groups(
            [Parameter(name="c", variable=variable, value=mean, source="x", spread=spread)]
        )
        return group.unit, *group.runs[0].lines[0][1:]

    assert written(4.2e-5) == ("10<sup>−6</sup> t/m³", "42.00", "0.00 to 84.00", "2 wells")
    assert written(0) == ("t/m³", "0.000", "0.000", "2 wells")
