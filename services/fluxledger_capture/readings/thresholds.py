"""Where the unusual begins. Phones get these with the field pack, so they ask about what the server flags."""

from fluxledger_schemas.at_entry import FALLS, LOADS
from fluxledger_schemas.field import Jump, Thresholds
from fluxledger_schemas.plausible import RANGES

THRESHOLDS = Thresholds(
    ranges=[LOADS.get(each.kind, each) if each.field == "tonnes" else each for each in RANGES],
    falls=FALLS,
    jumps=[
        Jump(kind="vent", field="velocity_m_s", by=0.5, factor=3),
        Jump(kind="vent", field="ch4_pct", by=5, factor=2),
        Jump(kind="vent", field="gas_temp_c", by=20),
        Jump(kind="vent", field="pressure_hpa", by=40),
        Jump(kind="surface", field="ch4_pct", by=5, factor=10),
        Jump(kind="surface", field="ch4_flux_mg_m2_s", by=1, factor=20),
        Jump(kind="core", field="l0_tch4_t", by=0.02, factor=3),
        Jump(kind="methane", field="ch4_pct", by=15),
        Jump(kind="delivery", field="tonnes", by=30, factor=5),
        Jump(kind="compost", field="tonnes", by=30, factor=5),
        Jump(kind="fuel", field="litres", by=500, factor=5),
    ],
    far_from_well_m=20,
    clock_skew_s=300,
    rising_pressure_hpa=1,
    wind_m_s=3,
    explosive_from_ch4_pct=5,
    explosive_to_ch4_pct=15,
    chamber_min_points=6,
    chamber_min_r2=0.8,
    highest_o2_pct=next(each.high for each in RANGES if each.field == "o2_pct"),
)
