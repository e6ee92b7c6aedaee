"""AM0093: each slice's baseline, project emissions and what is withheld."""

from typing import Any

from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.energy import USED_MWH, Energy
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import flag, records, workings
from fluxledger_reporting.documents.workbook.methods.am0093.baseline import (
    add_potentials,
    add_ratio,
    model_factors,
)
from fluxledger_reporting.documents.workbook.methods.am0093.site import Gas, Measured, Site, Survey
from fluxledger_reporting.documents.workbook.methods.am0093.surface import add_surface
from fluxledger_reporting.documents.workbook.methods.am0093.vents import add_vents
from fluxledger_reporting.documents.workbook.spans import months, project_year, quarter_of, span
from fluxledger_reporting.documents.workbook.summary import summarise_reductions
from fluxledger_schemas.methodologies.am0093 import Am0093Project
from fluxledger_schemas.results import Reductions, SliceBalance

_CREDITING = records(
    "crediting_periods",
    "National compliance with any rule that demands flaring.",
    "from to compliance_rate_pct",
)
_SLICES = workings(
    "Slices",
    "The period, cut at each new quarter, project year and crediting period.",
    first_day="",
    last_day="",
    quarter="",
    project_year="",
    year_days="",
    days=("Days in the slice", "last_day - first_day + 1"),
    generated_tch4=(
        "Methane that the zones make in the project year",
        "SUMPRODUCT(zones.potential_tch4 * EXP(-zones.k_year * (project_year - 1)) * "
        "(1 - EXP(-zones.k_year)))",
    ),
    baseline_tco2e=(
        "BE: baseline emissions (eq. 7-9)",
        "ratio * phi * (1 - captured_fraction) * gwp_ch4 * (1 - oxidation) * mcf * generated_tch4 * "
        "days / year_days",
    ),
    ch4_tco2e="Project emissions of methane (eq. 2, 3)",
    n2o_tco2e="Of nitrous oxide: measured (eq. 4, 5), or the default (eq. 6)",
    gap_days=flag("Days with no electricity record"),
    used_mwh=USED_MWH,
    electricity_tco2e=("From electricity", "used_mwh * ef_tco2_mwh * (1 + losses_pct / 100)"),
    fuel_tco2e=("From fuel", "SUM(fuel.tco2e)"),
    project_tco2e=("PE: project emissions (eq. 1)", "ch4_tco2e + n2o_tco2e + electricity_tco2e + fuel_tco2e"),
    leakage_tco2e=("AM0093 has no leakage", "0"),
    incomplete=flag("1 if the quarter has too few wells or points"),
    enforced=flag(
        "1 once compliance with flaring rules has reached 50%",
        "IF(MAX(crediting.compliance_rate_pct) >= 50, 1, 0)",
    ),
    withheld_tco2e="The baseline less the measured gases, if incomplete or enforced",
    reductions_tco2e=(
        "ER: emission reductions (eq. 13)",
        "baseline_tco2e - project_tco2e - leakage_tco2e - withheld_tco2e",
    ),
)
_DEFAULT_N2O = Formula("IF(project_year <= 10, gwp_n2o * n2o_t_t * SUM(zones.waste_t) * days / year_days, 0)")


def fill(book: Book, project: Am0093Project, result: Reductions) -> None:
    site = Site(book, project)
    potentials = add_potentials(site)
    campaign = [(month, _measure(month)["ch4"]) for month in _campaign_months(site)]
    quarters = {quarter.name: _measure(quarter) for quarter in _quarters(site, result)}
    shared = {"ratio": add_ratio(site, potentials, campaign), "zones": potentials, **model_factors(site)}
    shared |= {name: book.parameters.named(name) for name in ("surface_factor", "ef_tco2_mwh", "losses_pct")}
    energy = Energy(book, result.period)
    crediting = [
        (period.first_day, book.add(_CREDITING, **period.model_dump(by_alias=True)))
        for period in project.crediting_periods
    ]
    slices = [
        book.add(
            _SLICES,
            **shared,
            **dict(part.period),
            **energy.within(part.period),
            **_gases(site, part, quarters[part.quarter]),
            quarter=part.quarter,
            project_year=part.project_year,
            year_days=project_year(project.start, part.project_year).days,
            captured_fraction=book.parameters.on("captured_fraction", part.period.first_day),
            crediting=[row for first_day, row in crediting if first_day <= part.period.first_day],
        )
        for part in result.slices
    ]
    summarise_reductions(book, result, slices)


def _campaign_months(site: Site) -> list[Survey]:
    campaign, option = site.project.baseline_campaign, site.project.parameters.vent_option or 1
    spans = [months(campaign.first_day, number, 1) for number in range(campaign.months)] if campaign else []
    return [Survey(site, f"{days.first_day:%Y-%m}", days, True, {"ch4": option}) for days in spans]


def _quarters(site: Site, result: Reductions) -> list[Survey]:
    """Those that the period touches, whole but for any days before the start."""
    parameters = site.project.parameters
    options: dict[Gas, int] = {"ch4": parameters.vent_option or 1}
    if parameters.n2o_option != 3:
        options["n2o"] = parameters.n2o_option
    quarters = {part.quarter: quarter_of(part.period.first_day) for part in result.slices}
    return [
        Survey(site, name, span(max(days.first_day, site.project.start), days.last_day), False, options)
        for name, days in quarters.items()
    ]


def _measure(survey: Survey) -> dict[Gas, Measured]:
    vents, surface = add_vents(survey), add_surface(survey)
    return {gas: Measured(vents[gas], surface[gas]) for gas in survey.options}


def _gases(site: Site, part: SliceBalance, measured: dict[Gas, Measured]) -> dict[str, Any]:
    parameters, year = site.book.parameters, part.period.first_day.year
    given: dict[str, Any] = {
        f"gwp_{gas}": parameters.warming_potential(gas, year, site.project.gwp) for gas in ("ch4", "n2o")
    }
    for gas, (vents, zones) in measured.items():
        rate = f"{gas}_vents.rate_t_s + surface_factor * SUM({gas}_surface.rate_t_s)"
        given |= {f"{gas}_vents": vents, f"{gas}_surface": zones}
        given[f"{gas}_tco2e"] = Formula(f"gwp_{gas} * 86400 * days * ({rate})")
    if "n2o" not in measured:
        given |= {"n2o_tco2e": _DEFAULT_N2O, "n2o_t_t": parameters.named("n2o_t_t")}
    shortfalls = ", ".join(f"{gas}_vents.short, {gas}_surface.short" for gas in measured)
    earned = " - ".join(["baseline_tco2e", *(f"{gas}_tco2e" for gas in measured)])
    return given | {
        "incomplete": Formula(f"MAX({shortfalls})"),
        "withheld_tco2e": Formula(f"IF(incomplete + enforced > 0, MAX(0, {earned}), 0)"),
    }
