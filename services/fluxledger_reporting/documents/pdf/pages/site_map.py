"""A plan of the site from its own coordinates: zones, wells, a scale and north. It needs no map tiles."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from numpy.typing import NDArray

from fluxledger_reporting.documents.pdf.pages.drawing import DARK, INK, LIGHT, MIDDLE, PALE, drawing
from fluxledger_reporting.documents.pdf.pages.formats import shortened, whole
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.site import Zone

Points = NDArray[np.float64]

_METRES_PER_DEGREE = 111_195
_PLAN_WIDTH_MM, _PAGE_WIDTH_MM, _MOST_HEIGHT_MM = 118, 170, 92
#: Half the widest spacing of wells, which is how far a zone without an outline is drawn beyond them.
_REACH_M = 15
_SQUARE = Path([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)], closed=True)
_WELLS = {
    "project": ("Project well", Path.unit_circle(), DARK),
    "both": ("Older well, still in use", _SQUARE, DARK),
    "baseline": ("Baseline campaign only", _SQUARE, "white"),
}


def site_points(project: ProjectBase) -> list[tuple[float, float]]:
    """Every longitude and latitude that the project gives."""
    corners = [corner for zone in project.zones if zone.outline for corner in zone.outline.coordinates[0]]
    return corners + [(well.lon, well.lat) for well in project.wells]


def position(project: ProjectBase) -> str:
    """The middle of the site, in degrees."""
    points = site_points(project)
    offsets = _degrees_from(points, points[0])
    lon, lat = (points[0] + (offsets.min(axis=0) + offsets.max(axis=0)) / 2 + 180) % 360 - 180
    return f"{abs(lat):.5f}° {'NS'[bool(lat < 0)]}, {abs(lon):.5f}° {'EW'[bool(lon < 0)]}"


@drawing
def site_map(axes: Axes, project: ProjectBase) -> float:
    origin = site_points(project)[0]
    shapes = {zone.zone: rings for zone in project.zones if (rings := _rings_m(zone, project, origin))}
    everything = np.vstack([_metres(site_points(project), origin), *(rings[0] for rings in shapes.values())])
    (west, south), (east, north) = everything.min(axis=0), everything.max(axis=0)
    m_per_mm = max((east - west) / _PLAN_WIDTH_MM, (north - south) / _MOST_HEIGHT_MM, 0.1)
    height_mm = max((north - south) / m_per_mm + 8, 48)
    corner = (
        np.array([(west + east) / m_per_mm - _PLAN_WIDTH_MM - 2, (south + north) / m_per_mm - height_mm]) / 2
    )

    for index, (name, rings) in enumerate(shapes.items()):
        on_page = [ring / m_per_mm - corner for ring in rings]
        outline = Path.make_compound_path(*(Path(ring, closed=True) for ring in on_page))
        axes.add_artist(
            PathPatch(outline, facecolor=(PALE, LIGHT)[index % 2], edgecolor=MIDDLE, linewidth=0.6)
        )
        x, y = (on_page[0].min(axis=0) + on_page[0].max(axis=0)) / 2
        plate = {"facecolor": "white", "edgecolor": INK, "linewidth": 0.4, "pad": 2.5}
        axes.text(x, y, shortened(name, 20), ha="center", va="center", weight="bold", bbox=plate)

    radius_mm = min(0.85, max(0.15, 14 / math.sqrt(len(project.wells) or 1)))
    for row, phase in enumerate(p for p in _WELLS if any(well.phase == p for well in project.wells)):
        wells = _metres([(well.lon, well.lat) for well in project.wells if well.phase == phase], origin)
        _mark(axes, wells / m_per_mm - corner, phase, radius_mm)
        _mark(axes, np.array([[128, height_mm - 24 - 5.5 * row]]), phase, 0.85)
        axes.text(
            131, height_mm - 24 - 5.5 * row, f"{_WELLS[phase][0]} ({len(wells):,})", va="center", size=8
        )
    _north_and_scale(axes, height_mm, m_per_mm)
    axes.set(xlim=(0, _PAGE_WIDTH_MM), ylim=(0, height_mm))
    return float(height_mm)


def _degrees_from(points: Sequence[tuple[float, float]], origin: tuple[float, float]) -> Points:
    """The short way round, for a site on the 180th meridian."""
    degrees: Points = (np.array(points, dtype=float) - origin + 180) % 360 - 180
    return degrees


def _metres(points: Sequence[tuple[float, float]], origin: tuple[float, float]) -> Points:
    """East and north of the origin. A site is small enough to be taken as flat."""
    metres: Points = (
        _degrees_from(points, origin)
        * np.array([math.cos(math.radians(origin[1])), 1.0])
        * _METRES_PER_DEGREE
    )
    return metres


def _rings_m(zone: Zone, project: ProjectBase, origin: tuple[float, float]) -> list[Points]:
    if zone.outline:
        rings = [_metres(ring, origin) for ring in zone.outline.coordinates]
        polygon = shapely.orient_polygons(shapely.Polygon(rings[0], rings[1:]))
    elif wells := [(well.lon, well.lat) for well in project.wells if well.zone == zone.zone]:
        polygon = shapely.MultiPoint(_metres(wells, origin)).convex_hull.buffer(_REACH_M, quad_segs=4)
    else:
        return []
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygon)]


def _mark(axes: Axes, centres: Points, phase: str, radius_mm: float) -> None:
    """One path for all the wells: WeasyPrint is slow to draw thousands of separate shapes."""
    _, shape, fill = _WELLS[phase]
    marks = (Path(np.asarray(shape.vertices) * radius_mm + centre, shape.codes) for centre in centres)
    axes.add_artist(PathPatch(Path.make_compound_path(*marks), facecolor=fill, edgecolor=DARK, linewidth=0.5))


def _north_and_scale(axes: Axes, height_mm: float, m_per_mm: float) -> None:
    top = height_mm - 9
    axes.fill([128, 129.6, 128, 126.4], [top, top - 7, top - 5.4, top - 7], color=INK, linewidth=0)
    axes.text(128, top + 1, "N", ha="center", va="bottom", weight="bold")
    decade = 10 ** math.floor(math.log10(36 * m_per_mm))
    length_m = max(step * decade for step in (1, 2, 5) if step * decade <= 36 * m_per_mm)
    end = 127 + length_m / m_per_mm
    axes.plot([127, 127, end, end], [5.2, 4, 4, 5.2], color=INK, linewidth=0.7)
    axes.text((127 + end) / 2, 5.4, f"{whole(length_m)} m", ha="center", va="bottom", size=8)
