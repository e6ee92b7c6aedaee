"""The site and its readings as GeoJSON (RFC 7946)."""

from collections.abc import Iterable
from typing import Any

from pydantic_core import to_json
from shapely import Polygon, orient_polygons
from shapely.geometry import mapping

from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.site import Outline

Json = dict[str, Any]


def site_geojson(project: Project) -> bytes:
    zones = (
        _feature(_polygon(zone.outline), {"feature": "zone", **zone.model_dump(exclude={"outline"})})
        for zone in project.zones
    )
    wells = (
        _feature(_point(well.lat, well.lon), {"feature": "well", **well.model_dump(exclude={"lat", "lon"})})
        for well in project.wells
    )
    return _collection([*zones, *wells])


def readings_geojson(dossier: Dossier) -> bytes:
    """Each counting reading that has a place: where the phone stood, or else its well."""
    wells = {well.well: well for well in dossier.project.wells}
    return _collection(
        _feature(_point(place.lat, place.lon), reading.model_dump(exclude={"position"}, exclude_none=True))
        for reading in dossier.readings
        if (place := reading.position or wells.get(getattr(reading, "well", "")))
    )


def _polygon(outline: Outline | None) -> Json | None:
    if outline is None:
        return None
    # The standard wants outer rings anticlockwise, whichever way they were drawn.
    return dict(mapping(orient_polygons(Polygon(outline.coordinates[0], outline.coordinates[1:]))))


def _point(lat: float, lon: float) -> Json:
    return {"type": "Point", "coordinates": [lon, lat]}


def _feature(geometry: Json | None, properties: Json) -> Json:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _collection(features: Iterable[Json]) -> bytes:
    return to_json({"type": "FeatureCollection", "features": list(features)})
