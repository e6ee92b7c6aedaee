"""The methane that a landfill would have made of the waste, and the baseline that follows from it."""

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.periods import Slice, crediting_period_of, project_year_span
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.methodologies.am0025 import equations, tables
from fluxledger_calculation.methodologies.am0025.composition import shares_of_year
from fluxledger_calculation.methodologies.am0025.methane_fraction import methane_fraction_of_year
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS, WASTE_TYPES
from fluxledger_calculation.methodologies.am0025.weighbridge import weighed
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import DeliveryReading
from fluxledger_schemas.trace import Ruling

_SHALLOW = Cause(
    "default_site_type",
    "The default MCF, for a shallow dump (a loss only if the real site is deeper)",
    "If the waste would have gone to a dump 5 m deep or more, document that and set `site_type`",
    is_ceiling=True,
)
_RULING = Ruling(
    code="waste_in_a_slice",
    text="Within a project year, the methane of earlier years' waste is spread evenly over the days. That of "
    "the year's own waste counts on the day on which it was delivered.",
)


def avoided_tch4(run: Run[Am0025Project], part: Slice) -> float:
    parameters, record, year = run.project.parameters, run.record, part.project_year
    site_type = parameters.site_type
    if site_type == "unmanaged_shallow" and not run.bears(_SHALLOW):
        site_type = "unmanaged_deep"
    record.rule(_RULING)
    in_slice = record.at(**part.where)
    return in_slice(
        equations.methane_avoided,
        phi=record.given(tables.PHI),
        docf=record.given(tables.docf_of(parameters)),
        mcf=record.given(tables.mcf_of(site_type)),
        methane_fraction=run.once(("methane fraction", year), lambda: methane_fraction_of_year(run, year)),
        earlier_tc=run.once(("earlier carbon", year), lambda: _earlier_tc(run, year)),
        days=part.days,
        year_days=part.year_days,
        delivered_t=weighed(run, in_slice, equations.waste_delivered, DeliveryReading, part),
        decayed_tc_t=run.once(("own carbon", year), lambda: _decayed_tc_t(run, year, year)),
    )


def baseline_tco2e(run: Run[Am0025Project], part: Slice, avoided_tch4: float, gwp_ch4: float) -> float:
    crediting = crediting_period_of(run.project.crediting_periods, part.first_day)
    given = run.record.at(first_day=crediting.first_day, last_day=crediting.last_day).given
    record = run.record.at(**part.where)
    if crediting.md_reg_tch4_year is None:
        share = given(SYMBOLS.own("adjustment_factor", crediting.adjustment_factor or 0.0))
        destroyed_tch4 = record(equations.destroyed_by_share, avoided_tch4, share)
    else:
        yearly = given(SYMBOLS.own("md_reg_tch4_year", crediting.md_reg_tch4_year))
        destroyed_tch4 = record(equations.destroyed_by_rule, yearly, part.days, part.year_days)
    return record(equations.composting_baseline, avoided_tch4, destroyed_tch4, gwp_ch4)


def _earlier_tc(run: Run[Am0025Project], year: int) -> float:
    earlier = range(1, year)
    tonnes = [_tonnes_of_year(run, delivered_in) for delivered_in in earlier]
    carbon = [_decayed_tc_t(run, delivered_in, year) for delivered_in in earlier]
    return run.record.at(project_year=year)(equations.earlier_carbon, tonnes, carbon)


def _tonnes_of_year(run: Run[Am0025Project], year: int) -> float:
    record, span = run.record.at(project_year=year), project_year_span(run.project.start, year)
    return weighed(run, record, equations.waste_of_year, DeliveryReading, span)


def _decayed_tc_t(run: Run[Am0025Project], delivered_in: int, year: int) -> float:
    parameters, record = run.project.parameters, run.record
    return record.at(project_year=year, item=f"waste of year {delivered_in}")(
        equations.carbon_decayed,
        run.once(("composition", delivered_in), lambda: shares_of_year(run, delivered_in)),
        [record.at(item=name).given(tables.doc_of(name)) for name in WASTE_TYPES],
        [record.at(item=name).given(tables.decay_rate_of(name, parameters)) for name in WASTE_TYPES],
        year - delivered_in,
    )
