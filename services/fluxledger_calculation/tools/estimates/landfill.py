"""The forecast of a landfill that air is let into."""

from collections.abc import Callable
from datetime import date

from fluxledger_calculation.equations.notation import Symbols
from fluxledger_calculation.tools.climate import climate_of
from fluxledger_calculation.tools.estimates import tables
from fluxledger_calculation.tools.estimates.equations import SYMBOLS
from fluxledger_calculation.tools.estimates.forecast import (
    Composition,
    Factor,
    Forecast,
    Site,
    WasteFactors,
    YearTerms,
    estimate_inputs,
    required,
    waste_by_year,
)
from fluxledger_calculation.tools.estimates.regions import RegionTable
from fluxledger_schemas.methodologies.ex_ante import DegradableType, LandfillProject

_OXIDISED_BY_A_COVER = 0.1


def landfill_forecast(
    project: LandfillProject,
    years: list[YearTerms],
    *,
    symbols: Symbols,
    regions: RegionTable,
    docf_of: Callable[[DegradableType], Factor],
    source: str,
    phi: float,
    cover: bool,
    project_cover: bool,
) -> Forecast:
    """`source` is the document that gives φ, F and what a cover oxidises."""
    inputs, parameters = estimate_inputs(project.estimate), project.parameters
    site_type = required(parameters.site_type, "parameters.site_type")
    climate, own = climate_of(parameters), inputs.sources
    composition = Composition.of(inputs.composition_pct, inputs.region, regions)

    def factors_of(name: DegradableType) -> WasteFactors:
        docf = docf_of(name).unless(parameters.docf, own)
        if name in parameters.docf_by_type:
            docf = Factor(docf.cited, docf.low, docf.high, name, docf.default)
        rate = Factor.ranged("k_per_year", tables.K_PER_YEAR[name][climate], tables.K_SOURCE, name)
        return WasteFactors(
            composition.shares[name],
            docf.unless(parameters.docf_by_type.get(name), own),
            Factor.ranged("doc", tables.DOC[name], tables.DOC_SOURCE, name).unless(
                parameters.doc.get(name), own
            ),
            rate.unless(parameters.k.get(name), own),
        )

    def fixed(name: str, value: float) -> Factor:
        return Factor.exact(SYMBOLS.cite(name, value, source))

    methane_fraction = fixed("methane_fraction", 0.5)
    aerated_mcf = Factor.ranged("project_mcf", tables.MCF["semi_aerobic"], tables.MCF_SOURCE)
    return Forecast(
        symbols=symbols,
        waste_t=waste_by_year(project),
        composition=composition,
        types=[factors_of(name) for name in tables.DOC if name in composition.shares],
        baseline=Site(
            fixed("phi", phi).unless(parameters.phi, own),
            fixed("oxidation", _OXIDISED_BY_A_COVER * cover),
            methane_fraction,
            Factor.ranged("mcf", tables.MCF[site_type], tables.MCF_SOURCE).unless(inputs.mcf, own),
        ),
        project=Site(
            Factor.exact(SYMBOLS.cite("project_phi", 1.0, project.methodology)),
            fixed("project_oxidation", _OXIDISED_BY_A_COVER * project_cover),
            methane_fraction,
            aerated_mcf.unless(inputs.project_mcf, own),
        ),
        years=years,
        first_day=date(project.start.year, 1, 1),
        climate=climate,
        seed=inputs.seed,
    )
