"""Positions on a site, in metres."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import cos, pi, radians, sin, sqrt

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.site import Outline, Well

#: A row per position: metres east, metres north.
Positions = NDArray[np.float64]

#: A grid with too few nodes is laid again, with its spacing multiplied by this.
TIGHTENING = 0.98

_EQUATOR_RADIUS_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669437999014
_DEGREE_DECIMALS = 7
_SIDES_A_QUARTER = 8
_MOST_GRID_CELLS = 1_000_000


@dataclass(frozen=True)
class Ground:
    """A flat map about an origin, with the scale of the WGS 84 ellipsoid there."""

    lon: float
    lat: float

    @property
    def metres_a_degree(self) -> tuple[float, float]:
        squeeze = 1 - _ECCENTRICITY_SQUARED * sin(radians(self.lat)) ** 2
        east = _EQUATOR_RADIUS_M / sqrt(squeeze) * cos(radians(self.lat))
        north = _EQUATOR_RADIUS_M * (1 - _ECCENTRICITY_SQUARED) / squeeze**1.5
        return radians(east), radians(north)

    def metres(self, lon_lats: Iterable[tuple[float, float]]) -> Positions:
        east, north = self.metres_a_degree
        offsets = [
            (((lon - self.lon + 180) % 360 - 180) * east, (lat - self.lat) * north) for lon, lat in lon_lats
        ]
        return np.array(offsets, dtype=float).reshape(-1, 2)

    def of_wells(self, wells: Sequence[Well]) -> Positions:
        return self.metres((well.lon, well.lat) for well in wells)

    def lon_lats(self, positions: Positions) -> list[tuple[float, float]]:
        """To about a centimetre."""
        degrees = positions / self.metres_a_degree + (self.lon, self.lat)
        return [
            (round((lon + 180) % 360 - 180, _DEGREE_DECIMALS), round(lat, _DEGREE_DECIMALS))
            for lon, lat in degrees.tolist()
        ]


class WellIndex:
    """All of a site's wells in one tree. It is in degrees, since each zone has a flat map of its own."""

    def __init__(self, wells: Sequence[Well]) -> None:
        self._wells = wells
        self._lon = wells[0].lon if wells else 0.0
        points = shapely.points(self._unwrapped([(well.lon, well.lat) for well in wells]))
        self._tree = shapely.STRtree(np.asarray(points))

    def near(self, ground: Ground, nodes: Positions, distance_m: float) -> NDArray[np.intp]:
        """The indexes of the nodes that have a well within this distance, on that map."""
        centres = self._unwrapped(nodes / ground.metres_a_degree + (ground.lon, ground.lat))
        reach = 2 * distance_m / np.array(ground.metres_a_degree)
        at_nodes, at_wells = self._tree.query(shapely.box(*(centres - reach).T, *(centres + reach).T))
        wells = ground.of_wells([self._wells[index] for index in at_wells])
        is_near = shapely.dwithin(shapely.points(nodes[at_nodes]), shapely.points(wells), distance_m)
        return np.compress(is_near, at_nodes)

    def _unwrapped(self, lon_lats: ArrayLike) -> Positions:
        """Longitudes from the first well's, so that a site may lie across the 180th meridian."""
        lons, lats = np.reshape(lon_lats, (-1, 2)).T
        return np.column_stack([(lons - self._lon + 180) % 360 - 180, lats])


def mapped(outline: Outline, place: str) -> tuple[Ground, shapely.Polygon]:
    """An outline in metres, about its first corner."""
    ground = Ground(*outline.coordinates[0][0])
    shell, *holes = (ground.metres(ring) for ring in outline.coordinates)
    polygon = shapely.Polygon(shell, holes)
    if not polygon.is_valid or polygon.area < 1:
        raise BadInputError(f"{place}: the outline crosses itself, or encloses less than a square metre")
    return ground, polygon


def grid_within(
    polygon: shapely.Polygon, spacing_m: float, offset: tuple[float, float], place: str
) -> Positions:
    """The nodes of a square grid that lie inside, in rows from the south that run to and fro.

    The first node is `offset`, in spacings, from the south-west corner of the polygon's bounds.
    """
    west, south, east, north = polygon.bounds
    columns, rows = int((east - west) / spacing_m) + 1, int((north - south) / spacing_m) + 1
    if columns * rows > _MOST_GRID_CELLS:
        raise BadInputError(f"{place}: it is too large, or too thin for its length, to lay a grid over")
    xs, ys = np.meshgrid(
        west + (np.arange(columns) + offset[0]) * spacing_m, south + (np.arange(rows) + offset[1]) * spacing_m
    )
    xs[1::2] = xs[1::2, ::-1]
    inside = shapely.contains_xy(polygon, xs, ys)
    return np.column_stack([xs[inside], ys[inside]])


def longest_link_m(positions: Positions) -> float:
    """The longest edge of the minimum spanning tree, by Prim's method, which needs no table of all pairs."""
    outside = positions[1:, 0] + 1j * positions[1:, 1]
    gaps = np.abs(outside - complex(*positions[0]))
    longest = 0.0
    while outside.size:
        nearest = int(gaps.argmin())
        longest, joined = max(longest, float(gaps[nearest])), outside[nearest]
        outside[nearest], gaps[nearest] = outside[-1], gaps[-1]
        outside = outside[:-1]
        gaps = np.minimum(gaps[:-1], np.abs(outside - joined))
    return longest


def covered_m2(positions: Positions, radius_m: float) -> float:
    """The area of the union of discs. Each is drawn as a polygon that has the disc's own area."""
    angle = pi / 2 / _SIDES_A_QUARTER
    discs = shapely.buffer(
        shapely.points(positions), radius_m * sqrt(angle / sin(angle)), quad_segs=_SIDES_A_QUARTER
    )
    return float(shapely.union_all(discs).area)
