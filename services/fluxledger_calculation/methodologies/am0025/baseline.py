"""The methane that a landfill would have made of the waste, and the baseline that follows from it."""

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.periods import Slice, crediting_period_of
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.methodologies.am0025 import equations, tables
from fluxledger_calculation.methodologies.am0025.composition import shares_of_year, waste_by_type
from fluxledger_calculation.methodologies.am0025.methane_fraction import methane_fraction_of_year
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS, WASTE_TYPES
from fluxledger_calculation.methodologies.am0025.weighbridge import weighed
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import DeliveryReading
from fluxledger_schemas.spans import project_year_span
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
    """Eq. 9 is a sum, so it is taken in two parts: earlier years' waste, and the slice's own."""
    year, record = part.project_year, run.record.at(**part.where)
    run.record.rule(_RULING)
    factors = _factors(run, year)
    earlier_tch4 = run.once(("earlier methane", year), lambda: _earlier_tch4(run, year))
    delivered_t = weighed(run, record, equations.waste_delivered, DeliveryReading, part)
    own_t = waste_by_type(run, record, year, delivered_t)
    own_tch4 = record(equations.own_methane, *factors, own_t, *_decay(run), year, [year] * len(own_t))
    if record.enabled:
        run.once(("carbon", year), lambda: _record_carbon(run, year))
    return record(equations.methane_avoided, earlier_tch4, part.days, part.year_days, own_tch4)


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


def _factors(run: Run[Am0025Project], year: int) -> tuple[float, float, float, float]:
    """φ, F, DOC_f and MCF."""
    parameters, given = run.project.parameters, run.record.given
    site_type = parameters.site_type
    if site_type == "unmanaged_shallow" and not run.bears(_SHALLOW):
        site_type = "unmanaged_deep"
    phi, docf, mcf = run.once(
        ("site", site_type),
        lambda: (given(tables.PHI), given(tables.docf_of(parameters)), given(tables.mcf_of(site_type))),
    )
    return phi, run.once(("methane fraction", year), lambda: methane_fraction_of_year(run, year)), docf, mcf


def _decay(run: Run[Am0025Project]) -> tuple[list[float], list[float]]:
    """DOC_j and k_j of each type."""
    parameters, at = run.project.parameters, run.record.at
    return run.once(
        "decay",
        lambda: (
            [at(item=name).given(tables.doc_of(name)) for name in WASTE_TYPES],
            [at(item=name).given(tables.decay_rate_of(name, parameters)) for name in WASTE_TYPES],
        ),
    )


def _earlier_tch4(run: Run[Am0025Project], year: int) -> float:
    if year == 1:
        return 0.0
    earlier = range(1, year)
    tonnes = [each for x in earlier for each in _types_of_year(run, x)]
    doc, k_per_year = (values * len(earlier) for values in _decay(run))
    delivered_in = [x for x in earlier for _ in WASTE_TYPES]
    terms = *_factors(run, year), tonnes, doc, k_per_year, year, delivered_in
    return run.record.at(project_year=year)(equations.earlier_methane, *terms)


def _types_of_year(run: Run[Am0025Project], year: int) -> list[float]:
    at = run.record.at
    return run.once(
        ("types", year), lambda: waste_by_type(run, at(project_year=year), year, _tonnes_of_year(run, year))
    )


def _tonnes_of_year(run: Run[Am0025Project], year: int) -> float:
    record, span = run.record.at(project_year=year), project_year_span(run.project.start, year)
    return weighed(run, record, equations.waste_of_year, DeliveryReading, span)


def _record_carbon(run: Run[Am0025Project], year: int) -> None:
    """No total rests on these figures, but their keys are public."""
    per_tonne = [
        run.record.at(project_year=year, item=f"waste of year {x}")(
            equations.carbon_decayed,
            [each.counted for each in shares_of_year(run, x)],
            *_decay(run),
            year - x,
        )
        for x in range(1, year + 1)
    ]
    tonnes = [_tonnes_of_year(run, x) for x in range(1, year)]
    run.record.at(project_year=year)(equations.earlier_carbon, tonnes, per_tonne[:-1])
