"""Where the unusual begins. Phones get these with the field pack, so they ask about what the server flags."""

from fluxledger_schemas.at_entry import FALLS, JUMPS, LOADS
from fluxledger_schemas.field import Thresholds
from fluxledger_schemas.plausible import RANGES

THRESHOLDS = Thresholds(
    ranges=[LOADS.get(each.kind, each) if each.field == "tonnes" else each for each in RANGES],
    falls=FALLS,
    jumps=JUMPS,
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
