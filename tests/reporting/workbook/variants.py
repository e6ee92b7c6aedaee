"""The simulated cases, cut down and disturbed at random, so that every rule and gap is met."""

from datetime import date, datetime, timedelta
from random import Random
from uuid import UUID

from fluxledger_schemas.readings import READING
from tests.support.reports import case, content_of, with_project

DAY = timedelta(days=1)


def reading(number, **values):
    return READING.validate_python({"id": UUID(int=number), **values})


def with_readings(dossier, readings):
    return dossier.model_copy(update={"readings": list(readings)})


def with_parameters(dossier, **parameters):
    return with_project(dossier, parameters=dossier.project.parameters.model_dump(mode="json") | parameters)


def with_meters(dossier):
    """Two meters in place of the records. The first passes zero, and the second stops early."""
    start = dossier.project.start
    registers = [("M1", 0, 9_000), ("M1", 40, 9_700), ("M1", 75, 450), ("M2", 75, 0), ("M2", 130, 1_400)]
    meters = [
        reading(n, kind="meter", meter=name, date=start + days * DAY, register_kwh=kwh, rollover_kwh=10_000)
        for n, (name, days, kwh) in enumerate(registers)
    ]
    return with_readings(dossier, [each for each in dossier.readings if each.kind != "electricity"] + meters)


def landfill(seed):
    random = Random(seed)
    dossier = case(random.choice(["aeration-gaps", "aeration-gaps", "aeration-small", "aeration-sampled"]))
    dossier = with_parameters(
        _disturbed(dossier, random),
        vent_option=random.choice([1, 2]),
        n2o_option=random.choice([1, 2, 3]),
        gas_basis=random.choice(["dry", "wet"]),
    )
    start, changes = dossier.project.start, {}
    if random.random() < 0.3:
        month = (start - random.choice([0, 40]) * DAY).replace(day=1)
        changes["baseline_campaign"] = random.choice([None, {"from": month, "months": 3}])
    if random.random() < 0.4:
        terms = {"compliance_rate_pct": random.choice([10, 50]), "captured_fraction": 0.2}
        changes["crediting_periods"] = _two_periods(start, 70, {"compliance_rate_pct": 0}, terms)
    return _some_days(with_project(dossier, **changes), random, within=200, most=150)


def plant(seed):
    random = Random(seed)
    dossier = case(random.choice(["compost", "compost-gaps", "compost-one-percent"]))
    dossier = with_parameters(
        _disturbed(dossier, random),
        fixed_one_percent=random.random() < 0.6,
        methane_fraction_bound=random.random() < 0.5,
    )
    if random.random() < 0.4:
        terms = {"adjustment_factor": 0.1}, {"md_reg_tch4_year": random.choice([5, 5_000])}
        periods = _two_periods(dossier.project.start, random.choice([100, 500]), *terms)
        dossier = with_project(dossier, crediting_periods=periods)
    return _some_days(dossier, random, within=900, most=300)


def _two_periods(start, days, first, second):
    change = start + days * DAY
    return [{"from": start, "to": change - DAY, **first}, {"from": change, "to": date(2040, 1, 1), **second}]


def _disturbed(dossier, random):
    kinds = sorted({each.kind for each in dossier.readings})
    kept = {kind: random.choice([1, 1, 1, 0.8, 0.3, 0.02, 0]) for kind in kinds}
    readings = [_changed(each, random) for each in dossier.readings if random.random() < kept[each.kind]]
    dossier = with_readings(dossier, readings)
    instruments = [each.model_dump(mode="json") for each in dossier.project.instruments]
    return with_project(
        with_meters(dossier) if random.random() < 0.3 else dossier,
        instruments=random.choice([instruments, instruments, instruments[1:], []]),
        gwp=random.choice([None, None, "AR6"]),
    )


def _changed(one, random):
    if random.random() > 0.1:
        return one
    if one.kind == "vent":
        changes = [{"velocity_m_s": -0.2}, {"rh_pct": None}, {"n2o_ppm": None}, {"gas_temp_c": 120.0}]
    elif one.kind == "surface" and one.gas_flux_m3_m2_s is not None:
        as_mass = {"gas_flux_m3_m2_s": None, "n2o_ppm": None, "ch4_flux_mg_m2_s": random.uniform(-1, 2)}
        changes = [{"gas_flux_m3_m2_s": -1e-7}, {"n2o_ppm": None}, {"flow_instrument": None}, as_mass]
    elif one.kind == "chamber":
        count = len(one.elapsed_s)
        gappy = [None if number % 3 == 1 else 0.3 + number / 50 for number in range(count)]
        changes = [{"ch4_ppm": [2.0] * count}, {"n2o_ppm": gappy}, {"n2o_ppm": [0.3] + [None] * (count - 1)}]
    elif one.kind in ("delivery", "compost"):
        changes = [{"tonnes": None, "gross_t": 20.0, "tare_t": 12.5}, {"instrument": None}]
    elif one.kind == "oxygen":
        midnight = datetime.combine(one.taken_at.date(), datetime.max.time())
        changes = [{"o2_pct": 10.0}, {"o2_pct": 4.0}, {"taken_at": midnight}]
    else:
        return one
    return one.model_copy(update=random.choice(changes))


def with_checks(dossier, random):
    """Good and failed ones, also of an instrument that is not listed; and types, which may not fit."""
    project = dossier.project
    names = [*(each.id for each in project.instruments), "SPARE"]
    checks = [
        reading(
            random.getrandbits(120),
            kind="check",
            instrument=random.choice(names),
            taken_at=f"{project.start + random.randrange(-150, 500) * DAY}T07:00",
            unit=random.choice(["%", "%", "ppm"]),
            true_value=50,
            shown=random.choice([50, 50, 50.2, 40, 62, 140]),
            shown_at_zero=random.choice([None, 0, 0, -8]),
        )
        for _ in range(random.randrange(1, 20))
    ]
    types = [None, None, "gas_analyser", "scale"]
    typed = [each.model_dump(mode="json") | {"type": random.choice(types)} for each in project.instruments]
    return with_project(with_readings(dossier, [*dossier.readings, *checks]), instruments=typed)


def _some_days(dossier, random, *, within, most):
    first_day = dossier.project.start + random.choice([0, random.randrange(within)]) * DAY
    last_day = first_day + random.randrange(most) * DAY
    credited = random.choice([None, 0, 900])
    dossier = with_checks(dossier, random) if random.random() < 0.4 else dossier
    return content_of(dossier, first_day, last_day, credited_before_tco2e=credited)
