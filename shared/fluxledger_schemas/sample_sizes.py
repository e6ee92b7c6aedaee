"""How many wells, points and cores AM0093 needs: for the calculation, and for a round's verdict."""

from collections.abc import Callable
from math import ceil, floor, sqrt

Rounding = Callable[[float], int]

#: Fewer values have no deviation, and so no confidence bound.
FEWEST_FOR_A_BOUND = 2
_FEWEST_WELLS = 30
_M2_A_CORE = 2_500


def nearest(size: float) -> int:
    """Halves go up. Checks round so; plans use `ceil`."""
    return floor(size + 0.5)


def sample_size(area_m2: float) -> float:
    """AM0093 eq. 15 and 21."""
    # Without the rounding, an error in the last bit could carry an exact 21 or 22.5 over the edge.
    return round(6 + 0.15 * sqrt(area_m2), 9)


def well_sample_size(site_area_m2: float) -> float:
    """AM0093 eq. 15, with its floor."""
    return max(sample_size(site_area_m2), _FEWEST_WELLS)


def whole_wells(wells: int, size: float, rounding: Rounding = nearest) -> int:
    """A sample can't hold more wells than there are."""
    return min(wells, rounding(size))


def wells_needed(wells: int, site_area_m2: float, rounding: Rounding = nearest) -> int:
    return whole_wells(wells, well_sample_size(site_area_m2), rounding)


def points_needed(zone_area_m2: float, rounding: Rounding = nearest) -> int:
    return rounding(sample_size(zone_area_m2))


def cores_needed(zone_area_m2: float) -> int:
    """Four a hectare, rounded up."""
    return ceil(zone_area_m2 / _M2_A_CORE)
