"""Random tables in random dialects read back the same, or else the reader asks. It never misreads."""

from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.files.dialects import dialects
from tests.files.reading import Read


def number(low, high):
    return st.integers(0, 3).flatmap(
        lambda places: st.integers(low * 10**places, high * 10**places).map(
            lambda n: Decimal(n).scaleb(-places)
        )
    )


def names(*choices):
    return st.sampled_from(choices)


DAY = st.dates(date(2023, 1, 1), date(2034, 12, 31))
MOMENT = st.integers(0, 12 * 365 * 86_400).map(lambda s: datetime(2023, 1, 1) + timedelta(seconds=s))
ZONE, INSTRUMENT = names("A", "B"), names("GAS-1", None)
AIR = {"gas_temp_c": number(-10, 70), "pressure_hpa": number(700, 1_100)}
WEIGHING = {"taken_at": MOMENT, "tonnes": number(0, 60), "instrument": INSTRUMENT}
FRACTIONS = ("paper_textiles_kg", "garden_kg", "food_kg", "wood_straw_kg", "inert_kg")

TABLES = {
    "zones": {"zone": names("11", "12", "13"), "area_m2": number(1, 200_000), "waste_t": number(0, 2_000_000)}
    | {"volume_m3": number(1, 2_000_000), "waste_age_years": number(0, 40)},
    "wells": {
        "well": names("11", "12", "13"),
        "zone": ZONE,
        "diameter_m": number(1, 99).map(lambda n: n / 100),
    }
    | {"lat": number(-60, 60), "lon": number(-180, 180), "phase": names("project", "baseline", "both")},
    "waste": {"year": st.integers(1990, 2030), "tonnes": number(0, 2_000_000)},
    "cores": {"sample": names("C1", "C2", "C3"), "zone": ZONE, "date": DAY}
    | {"l0_tch4_t": number(0, 9).map(lambda n: n / 100), "degradable_pct": number(0, 100)},
    "vents": {"well": names("A001", "B001"), "taken_at": MOMENT, "velocity_m_s": number(-2, 9)}
    | {"ch4_pct": number(0, 100), "n2o_ppm": st.none() | number(0, 2_000), "gas_instrument": INSTRUMENT}
    | AIR,
    "surface": {
        "zone": ZONE,
        "point": names("P1", "P2"),
        "taken_at": MOMENT,
        "ch4_flux_mg_m2_s": number(-2, 9),
    },
    "chambers": {
        "zone": ZONE,
        "point": names("P1", "P2", "P3"),
        "taken_at": MOMENT,
        "ch4_ppm": number(1, 9_000),
    }
    | {"volume_m3": number(1, 2), "area_m2": number(1, 2)}
    | AIR,
    "electricity": {"from": st.dates(date(2023, 1, 1), date(2025, 1, 1)), "kwh": number(0, 2_000_000)}
    | {"to": st.dates(date(2025, 1, 1), date(2027, 1, 1))},
    "fuel": {"date": DAY, "fuel": names("diesel", "gasoline"), "litres": number(0, 9_000)},
    "deliveries": WEIGHING | {"ticket": names("T1", "0042", None)},
    "compost": WEIGHING,
    "composition": {"sample": names("S1", "S2"), "date": DAY} | dict.fromkeys(FRACTIONS, number(1, 90)),
    "oxygen": {"windrow": names("W1", "W2"), "taken_at": MOMENT, "o2_pct": number(0, 22)},
    "transport": {"date": DAY, "vehicle": names("pickup"), "trips": number(0, 99), "extra_km": number(0, 99)},
    "methane": {"taken_at": MOMENT, "ch4_pct": number(0, 100), "instrument": INSTRUMENT},
    "meters": {"meter": names("M1", "M2"), "date": DAY, "register_kwh": number(0, 2_000_000)},
    "loggers": {"taken_at": MOMENT} | AIR,
}


@pytest.mark.parametrize("table", TABLES)
@settings(max_examples=20)
@given(data=st.data(), dialect=dialects())
def test_a_table_reads_back_as_it_was_written(table, data, dialect):
    fields = data.draw(st.permutations(list(TABLES[table])))
    key = "point" if table == "chambers" else next(iter(TABLES[table]))
    row = st.fixed_dictionaries(TABLES[table]).map(lambda values: {name: values[name] for name in fields})
    rows = data.draw(st.lists(row, min_size=1, max_size=5, unique_by=lambda values: values[key]))
    written = rows
    if table == "chambers":
        written = [series | {"elapsed_s": Decimal(s)} for series in rows for s in (0, 1_200)]
        rows = [
            series | {"elapsed_s": [0, 1_200], "ch4_ppm": [float(series["ch4_ppm"])] * 2} for series in rows
        ]
    files = {f"{table}.csv": dialect.write(written)}

    read = Read(files)
    if read.faults:
        assert {fault.remedy for fault in read.faults} <= {"date_order", "decimal"}, read.faults
        read = Read(files, **dialect.answers)

    items = read.readings or getattr(read.project, table)[-len(rows) :]
    assert [{name: item.model_dump()[name] for name in rows[0]} for item in items] == [
        {name: float(value) if isinstance(value, Decimal) else value for name, value in values.items()}
        for values in rows
    ]
