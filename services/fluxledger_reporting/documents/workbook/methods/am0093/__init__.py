"""AM0093: each slice's baseline, project emissions and what is withheld."""

from typing import Any

from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.energy import Energy
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, Term, flag, listing, records
from fluxledger_reporting.documents.workbook.methods.am0093.baseline import DECAY, add_potentials, add_ratio
from fluxledger_reporting.documents.workbook.methods.am0093.measuring import measure
from fluxledger_reporting.documents.workbook.methods.am0093.site import Gas, Site, Survey
from fluxledger_reporting.documents.workbook.slices import slice_days, slices_layout
from fluxledger_reporting.documents.workbook.summary import summarise_reductions
from fluxledger_schemas.methodologies.am0093 import Am0093Project
from fluxledger_schemas.results import Reductions
from fluxledger_schemas.spans import DAY, Span, add_months, quarter_span

_CREDITING = records(
    "crediting_periods",
    "National compliance with any rule that demands flaring.",
    "from to compliance_rate_pct",
)
_QUARTERS = listing(
    "Quarters",
    "The project's emissions of each gas that is measured, over each whole quarter.",
    "survey gas first_day last_day",
    stated_tco2e="Through the wells and the surface (AM0093 eq. 2 to 5)",
    other_tco2e="Through unread wells, and zones with mass fluxes",
    short=flag("1 if it has too few wells or points", "MAX(vents.short, surface.short)"),
)
_SLICES = slices_layout(
    "The period, cut at each new quarter, project year and crediting period.",
    fod_tco2e=Formula(f"year_modelled({DECAY})"),
    year_tco2e=Formula("year_baseline()"),
    baseline_tco2e=Formula("slice_baseline(baseline_tco2e=year_tco2e)"),
    ch4_tco2e=Term("measured_ch4"),
    n2o_tco2e=(Term("measured_n2o"), "default_n2o(n2o_tco2e=year_default_n2o(waste_t=zones.waste_t))"),
    electricity_tco2e=Formula("electricity_with_losses()"),
    incomplete=flag("1 if the quarter has too few wells or points", "MAX(gases.short)"),
    enforced=flag(Formula("is_enforced(compliance_pct=MAX(crediting.compliance_rate_pct))")),
    withheld_tco2e=Term("slice_withheld"),
)


def fill(book: Book, project: Am0093Project, result: Reductions) -> None:
    site = Site(book, project)
    zones = add_potentials(site)
    gwp_ch4 = book.parameters.named("gwp_ch4", first_day=result.period.first_day)
    shared = {"zones": zones, "ratio": add_ratio(site, zones, _campaign_months(site), gwp_ch4)}
    quarters = {quarter.name: _add_quarter(quarter) for quarter in _quarters(site, result)}
    energy = Energy(book, result.period)
    crediting = [
        (period.first_day, book.add(_CREDITING, **period.model_dump(by_alias=True)))
        for period in project.crediting_periods
    ]
    slices = [
        book.add(
            _SLICES,
            **shared,
            **slice_days(book, part.period, part.project_year),
            **energy.within(part.period),
            **quarters[part.quarter],
            crediting=[row for first_day, row in crediting if first_day <= part.period.first_day],
        )
        for part in result.slices
    ]
    summarise_reductions(book, result, slices)


def _campaign_months(site: Site) -> list[Survey]:
    campaign, option = site.project.baseline_campaign, site.project.parameters.vent_option or 1
    firsts = [add_months(campaign.first_day, number) for number in range(campaign.months)] if campaign else []
    spans = [Span(first, add_months(first, 1) - DAY) for first in firsts]
    return [Survey(site, f"{days.first_day:%Y-%m}", days, {"ch4": option}, "lower") for days in spans]


def _quarters(site: Site, result: Reductions) -> list[Survey]:
    """Those that the period touches, whole but for any days before the start."""
    parameters = site.project.parameters
    options: dict[Gas, int] = {"ch4": parameters.vent_option or 1}
    if parameters.n2o_option != 3:
        options["n2o"] = parameters.n2o_option
    quarters = {part.quarter: quarter_span(part.period.first_day) for part in result.slices}
    return [
        Survey(site, name, Span(max(days.first_day, site.project.start), days.last_day), options, "upper")
        for name, days in quarters.items()
    ]


def _add_quarter(quarter: Survey) -> dict[str, Any]:
    """Gives what the rows of its slices need."""
    rows: dict[str, Row] = {}
    given: dict[str, Any] = {"quarter": quarter.name, "survey_days": quarter.row["days"]}
    for gas, terms in measure(quarter).items():
        other = Formula(f"quarter_{gas}_other(vent_t_s=vents.unread_t_s, surface_t_s=surface.rate_t_s)")
        gwp = quarter.site.book.parameters.named(f"gwp_{gas}", first_day=quarter.days.first_day)
        rows[gas] = quarter.add(_QUARTERS, gas, gwp=gwp, other_tco2e=other, **terms)
        given[f"{gas}_tco2e"] = Formula(
            f"measured_{gas}(quarter_tco2e=({gas}.stated_tco2e, {gas}.other_tco2e))"
        )
    withheld = f"slice_withheld(measured_tco2e=({', '.join(f'{gas}_tco2e' for gas in rows)}))"
    given["withheld_tco2e"] = Formula(f"{withheld} if incomplete or enforced else 0")
    return given | rows | {"gases": list(rows.values())}
