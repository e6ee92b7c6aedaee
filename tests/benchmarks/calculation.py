"""Ten years of a 250-well site, beside parsing its dossier; and ten times the readings, beside that."""

import time
import tracemalloc
from datetime import date

from fluxledger_calculation import engine
from fluxledger_calculation.accounting.collector import collector_paused
from fluxledger_cli.simulator import landfill
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Dossier
from tests.benchmarks.ratio import Ratio, median_seconds

TEN_YEARS = Period(first_day=date(2024, 1, 1), last_day=date(2033, 12, 31))
#: Surface points grow only with the root of the area, so ten times the readings takes more than 2,500 wells.
TENFOLD_WELLS = 2_680


def measure(folder):
    with collector_paused():
        usual = landfill(wells=250, years=10, vent_option=1)
        large = landfill(wells=TENFOLD_WELLS, years=10, vent_option=1)
    assert len(large.readings) >= 10 * len(usual.readings)
    text = usual.model_dump_json(exclude_none=True)

    calculating, parsing = median_seconds(
        lambda: _calculate(usual), lambda: _parse(text), clock=time.process_time
    )
    # Ten small runs to each large one, so that both meet the same share of the machine's busy moments.
    large_s, ten_usual_s = median_seconds(
        lambda: _calculate(large),
        lambda: [_calculate(usual) for _ in range(10)],
        rounds=3,
        clock=time.process_time,
    )
    size, larger = f"{len(usual.readings):,} readings", f"{len(large.readings):,} readings"
    return [
        Ratio(f"calculating {size}, beside parsing them", calculating, parsing, "s of CPU", at_most=3),
        Ratio(f"calculating {larger}, beside {size}", large_s, ten_usual_s / 10, "s of CPU", at_most=10),
        Ratio(f"memory for {larger}, beside {size}", _peak_mb(large), _peak_mb(usual), "MB", at_most=10),
    ]


@collector_paused()
def _parse(text):
    """With the collector paused, as it is for the calculation."""
    Dossier.model_validate_json(text)


def _calculate(dossier):
    result = engine.calculate(dossier, TEN_YEARS)
    # A calculation that gave up early, or recorded nothing, would be no measure.
    assert len(result.trace.figures) > len(dossier.readings) / 6
    assert all(cell.have >= cell.need for cell in result.coverage)


def _peak_mb(dossier):
    """What the calculation allocates, beyond the dossier."""
    tracemalloc.start()
    try:
        _calculate(dossier)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
