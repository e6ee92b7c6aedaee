"""Seeded, simulated project-years with no slip in them, but with the variety that real sites have."""

from datetime import date, timedelta
from math import cos, exp, pi
from random import Random

from fluxledger_cli.simulator.am0025 import CompostingPlant
from fluxledger_cli.simulator.am0093 import AeratedLandfill
from fluxledger_schemas.base import Period
from tests.support.slips import as_totals, chosen, edited


def project_year(seed):
    """A landfill for an even seed, and a plant for an odd one: the dossier, and its last year."""
    random = Random(seed)
    start = date(random.randrange(2005, 2024), 1, 1)
    year = start.year + (random.random() < 0.3)
    period = Period(first_day=date(year, 1, 1), last_day=date(year, 12, 31))
    if seed % 2:
        return _varied_plant(CompostingPlant("plant", start).dossier(period.last_day), random), period
    site = AeratedLandfill(
        "landfill", start, wells=random.choice((30, 60)), vent_option=random.choice((1, 2))
    )
    return _varied_landfill(site.dossier(period.last_day), random), period


def _digits(value, digits=3):
    return float(f"{value:.{digits}g}")


class _Factors(dict):
    """A log-normal factor for each key, drawn when it is first asked for."""

    def __init__(self, random, spread):
        self.random, self.spread = random, spread

    def __missing__(self, key):
        return self.setdefault(key, exp(self.random.gauss(-(self.spread**2) / 2, self.spread)))


def _varied_landfill(dossier, random):
    wells, rounds = _Factors(random, random.uniform(0, 0.8)), _Factors(random, 0.2)
    visits = _Factors(random, random.uniform(0, 0.3))

    def vent(each):
        well, round_ = each.well, each.round_id
        velocity = each.velocity_m_s * rounds[round_, "v"] * visits[well, round_, "v"] + random.gauss(0, 0.02)
        methane = each.ch4_pct * wells[well] * rounds[round_] * visits[well, round_]
        return {"velocity_m_s": round(velocity, 2), "ch4_pct": round(min(methane, random.uniform(55, 65)), 1)}

    # At the widest, the points of one round differ more than a hundredfold.
    points = _Factors(random, random.choice((0, 0.4, 0.8, 1.2)))
    season = random.uniform(0, 12)

    def point(each):
        factor, values = points[each.id] * rounds[each.round_id], {}
        if each.gas_temp_c is not None:
            values["gas_temp_c"] = round(
                each.gas_temp_c - season * (1 + cos(each.taken_at.month * pi / 6)), 1
            )
        if each.kind == "chamber":
            return values | {"ch4_ppm": [round(4 + (ppm - 4) * factor, 1) for ppm in each.ch4_ppm]}
        field = "ch4_flux_mg_m2_s" if each.gas_flux_m3_m2_s is None else "gas_flux_m3_m2_s"
        return values | {field: _digits(getattr(each, field) * factor) if random.random() > 0.03 else 0.0}

    dossier = edited(dossier, chosen(dossier, "vent"), vent)
    return edited(dossier, chosen(dossier, "surface") + chosen(dossier, "chamber"), point)


def _varied_plant(dossier, random):
    start = dossier.project.start
    step_day, growth = start + timedelta(days=random.randrange(60, 330)), random.choice((1, 1, 2, 0.5))
    season, loads = random.uniform(0, 0.3), _Factors(random, random.uniform(0, 0.35))
    small_share, step_t = random.choice((0, 0, 0.3, 0.6)), random.choice((0.01, 0.02, 0.1))

    def weighing(each):
        day = each.taken_at.date()
        factor = loads[each.id] * (1 + season * cos(day.month * pi / 6)) * (growth if day >= step_day else 1)
        factor *= 0.08 if each.kind == "delivery" and random.random() < small_share else 1
        net_t = round(round(each.net_t * factor / 2 / step_t) * step_t, 2)
        return {"gross_t": round(each.tare_t + net_t, 2)}

    dossier = edited(dossier, chosen(dossier, "delivery") + chosen(dossier, "compost"), weighing)
    if random.random() < 0.3:
        shut = start + timedelta(days=random.randrange(330))
        idle = {each.id for each in chosen(dossier, "delivery", str(shut), str(shut + timedelta(days=21)))}
        dossier = dossier.model_copy(
            update={"readings": [each for each in dossier.readings if each.id not in idle]}
        )
    for kind in ("delivery", "compost"):
        span_of = random.choice((None, None, lambda day: day, lambda day: (day.year, day.month)))
        if span_of:
            until = f"{start.year}-{random.randrange(1, 13):02}" if random.random() < 0.5 else "2100"
            dossier = as_totals(
                dossier, chosen(dossier, kind, "2000", until), span_of, random.choice((0, -1))
            )
    return dossier
