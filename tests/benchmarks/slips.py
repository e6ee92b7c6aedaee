"""Slips in simulated project-years, one at a time: the share caught, and the false alarms with none."""

from collections import Counter
from random import Random

from pydantic import ValidationError

from fluxledger_calculation import engine
from fluxledger_schemas.plausible import other_units
from fluxledger_schemas.problems import BadInputError
from tests.benchmarks.ratio import Ratio
from tests.support import slips
from tests.support.ordinary import project_year

YEARS, SLIPS_A_YEAR, MATERIAL = 300, 6, 0.02
#: The checks were tuned on lower ones.
FIRST_SEED = 5_000

_FIELDS = {
    "vent": ("velocity_m_s", "ch4_pct", "gas_temp_c"),
    "surface": ("gas_flux_m3_m2_s", "ch4_pct", "ch4_flux_mg_m2_s"),
    "chamber": ("volume_m3", "area_m2", "elapsed_s", "ch4_ppm"),
    "core": ("l0_tch4_t", "degradable_pct"),
    "electricity": ("kwh",),
    "fuel": ("litres",),
    "delivery": ("tonnes",),
    "compost": ("tonnes",),
    "composition": ("food_kg", "inert_kg", "paper_textiles_kg"),
    "oxygen": ("o2_pct",),
    "transport": ("trips", "extra_km"),
}
_FIGURES = (("zones", "waste_t"), ("zones", "area_m2"), ("zones", "volume_m3"), ("wells", "diameter_m"))
_SPANS = {"one reading": None, "a day": 10, "a month": 7, "a quarter": None, "all": 0}


def measure(folder, seeds=range(FIRST_SEED, FIRST_SEED + YEARS)):
    alarms, tried, caught = 0, Counter(), Counter()
    for seed in seeds:
        dossier, period = project_year(seed)
        clean = engine.calculate(dossier, period, trace=False)
        if doubts := slips.doubts_of(clean):
            alarms += 1
            print(f"  false alarm, seed {seed}: {doubts[0].message}")
        known, random = {each.doubt.key for each in doubts}, Random(seed)
        # Where next to nothing is earned, any change is over 2% of it.
        for _ in range(SLIPS_A_YEAR if clean.reductions_tco2e > 0.1 * clean.baseline_tco2e else 0):
            kind, what, result = _slipped(dossier, period, random)
            change = result.reductions_tco2e / clean.reductions_tco2e - 1
            if abs(change) > MATERIAL:
                kinds = [kind, "all", "raising" if change > 0 else "lowering"]
                tried.update(kinds)
                if any(each.doubt.key not in known for each in slips.doubts_of(result)):
                    caught.update(kinds)
                else:
                    print(f"  missed, seed {seed}: {kind}, {what}: {change:+.0%}")
    print(*(f"  {kind}: {caught[kind]} of {tried[kind]}" for kind in sorted(tried)), sep="\n")
    return [
        Ratio(
            "slips caught, of those that move the result", caught["all"], tried["all"], "slips", at_least=0.95
        ),
        Ratio("clean project-years with a false alarm", alarms, len(seeds), "project-years", at_most=0.02),
    ]


def _slipped(dossier, period, random):
    """The first that the product does not refuse outright."""
    while True:
        kind = random.choices(list(_KINDS), [4, 3, 1, 1, 1, 1])[0]
        try:
            what, changed = _KINDS[kind](dossier, period, random)
            return kind, what, engine.calculate(changed, period, trace=False)
        except (ValidationError, BadInputError, IndexError):
            continue


def _some(dossier, period, random, kinds, spans=tuple(_SPANS)):
    """Readings of one kind and field, over a span around one of the year or of the baseline."""
    kind = random.choice(sorted({each.kind for each in dossier.readings} & set(kinds)))
    field, span = random.choice(_FIELDS[kind]), random.choice(spans)
    project = dossier.project
    readings = [
        each for each in slips.chosen(dossier, kind) if getattr(each, "net_t" if field == "tonnes" else field)
    ]
    one = random.choice(
        [each for each in readings if not project.start <= each.day(project) < period.first_day]
    )

    def key(reading):
        day = reading.day(project)
        return (day.year, (day.month - 1) // 3) if span == "a quarter" else str(day)[: _SPANS[span]]

    own = [one] if span == "one reading" else [each for each in readings if key(each) == key(one)]
    return f"{kind} {field}, {span} ({one.day(project)})", field, own


def _unit(dossier, period, random):
    what, field, readings = _some(dossier, period, random, _FIELDS)
    unit = random.choice(other_units(field))
    if unit.offset:
        return f"{what} in °F", slips.in_fahrenheit(dossier, readings)
    return f"{what} in {unit.symbol}", slips.scaled(dossier, readings, field, 1 / unit.factor)


def _decimal_point(dossier, period, random):
    # It is lost or misplaced as a number is typed or a sheet is pasted, and so not in a whole project.
    what, field, readings = _some(dossier, period, random, _FIELDS, tuple(_SPANS)[:-1])
    factor = random.choice((10, 100, 0.1))
    return f"{what} × {factor}", slips.scaled(dossier, readings, field, factor)


def _repeat(dossier, period, random):
    what, _, readings = _some(dossier, period, random, _FIELDS.keys() - {"electricity"})
    return what, slips.repeated(dossier, readings, rename=readings[0].kind == "core" or random.random() < 0.5)


def _wrong_year(dossier, period, random):
    what, _, readings = _some(dossier, period, random, _FIELDS, tuple(_SPANS)[:-1])
    years = random.choice((-1, 1, 10, 18))
    return f"{what} by {years}", slips.moved(dossier, readings, years)


def _zeros(dossier, period, random):
    what, _, readings = _some(dossier, period, random, ["vent"], ("a quarter", "all"))
    names = sorted({each.well for each in readings})
    wells = random.sample(names, random.randint(1, len(names)))
    fields = random.choice((["velocity_m_s"], ["ch4_pct"], ["velocity_m_s", "ch4_pct"]))
    zeroed = slips.zeroed(dossier, [each for each in readings if each.well in wells], *fields)
    return f"{what}: {fields} at {len(wells)} of {len(names)} wells", zeroed


def _site_figure(dossier, period, random):
    table, field = random.choice(_FIGURES)
    at = random.randrange(len(getattr(dossier.project, table)) or random.choice(()))
    rows = random.choice((slice(at, at + 1), slice(None)))
    factor = random.choice([10, 0.1, *(1 / unit.factor for unit in other_units(field))])
    return f"{field} {rows} × {factor:g}", slips.with_figure(dossier, table, field, factor, rows)


_KINDS = {
    "unit": _unit,
    "decimal point": _decimal_point,
    "repeat": _repeat,
    "wrong year": _wrong_year,
    "zeros": _zeros,
    "site figure": _site_figure,
}
