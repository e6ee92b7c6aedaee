/** Zones and wells from a GeoJSON file: its polygons and its points. */
import { asList, asObject, type JsonObject } from "../forms/json";
import { t } from "../text";

type Ring = [lon: number, lat: number][];

const MAX_BYTES = 20_000_000;
const ZONE_COLUMNS = ["area_m2", "waste_t", "volume_m3", "waste_age_years"];
const WELL_COLUMNS = ["diameter_m", "phase"];
/** WGS 84: the equator's radius, and the square of the eccentricity. */
const RADIUS_M = 6_378_137;
const E2 = 0.00669438;

interface Feature {
  number: number;
  type: unknown;
  coordinates: unknown;
  properties: JsonObject;
}

function featuresOf(text: string): Feature[] {
  let parsed: JsonObject;
  try {
    parsed = asObject(JSON.parse(text));
  } catch {
    throw new Error(t("geojson.notJson"));
  }
  return (parsed.type === "FeatureCollection" ? asList(parsed.features) : [parsed])
    .map(asObject)
    .map((feature, index) => {
      const { type, coordinates } = asObject(feature.geometry ?? feature);
      const given = Object.entries(asObject(feature.properties)).filter(([, value]) => value != null);
      const properties = Object.fromEntries(given.map(([key, value]) => [key.toLowerCase(), value]));
      // GIS programs save a plain polygon or point as a multiple one with a single part.
      const [only, second] = asList(coordinates);
      const isWrapped = String(type).startsWith("Multi") && !second;
      return {
        number: index + 1,
        properties,
        type: isWrapped ? String(type).slice(5) : type,
        coordinates: isWrapped ? only : coordinates,
      };
    });
}

/** Drops any height. Metres of a national grid are refused: read as degrees they would be nowhere. */
function position(given: unknown, { number }: Feature): Ring[number] {
  const [lon, lat] = asList(given);
  if (typeof lon === "number" && typeof lat === "number" && Math.abs(lon) <= 180 && Math.abs(lat) <= 90)
    return [lon, lat];
  throw new Error(t("geojson.notDegrees", { number }));
}

/** The shoelace formula, in metres on the ellipsoid at the ring's own latitude. */
function areaM2(ring: Ring): number {
  const [lon0 = 0, lat0 = 0] = ring[0] ?? [];
  const twice = ring.reduce((sum, [lon, lat], index) => {
    const [nextLon, nextLat] = ring[index + 1] ?? [lon0, lat0];
    return sum + (lon - lon0) * (nextLat - lat0) - (nextLon - lon0) * (lat - lat0);
  }, 0);
  const radian = Math.PI / 180;
  const latitude = (radian * ring.reduce((sum, [, lat]) => sum + lat, 0)) / ring.length;
  const scale = (RADIUS_M ** 2 * (1 - E2) * Math.cos(latitude)) / (1 - E2 * Math.sin(latitude) ** 2) ** 2;
  return (Math.abs(twice) / 2) * radian ** 2 * scale;
}

function holds(zone: JsonObject, [lon, lat]: Ring[number]): boolean {
  const rings = asList(asObject(zone.outline).coordinates) as Ring[];
  const crossings = rings.flatMap((ring) =>
    ring.filter(([x, y], index) => {
      const [nextX, nextY] = ring[index + 1] ?? [x, y];
      return y > lat !== nextY > lat && lon < x + ((lat - y) * (nextX - x)) / (nextY - y);
    }),
  );
  return crossings.length % 2 === 1;
}

/** A GIS table may number its zones and wells. */
const nameFrom = (property: unknown) => String(property).trim();

const pick = (properties: JsonObject, keys: string[]) =>
  Object.fromEntries(Object.entries(properties).filter(([key]) => keys.includes(key)));

/** Rows of a name that is there already are updated, and the others added. */
function joined(
  rows: unknown,
  key: string,
  features: Feature[],
  read: (feature: Feature, old: JsonObject) => JsonObject,
): JsonObject[] {
  const byName = new Map(
    asList(rows)
      .map(asObject)
      .map((row, index) => [row[key] ?? index, row]),
  );
  const seen = new Set<string>();
  for (const feature of features) {
    const { properties, number } = feature;
    const name = nameFrom(
      properties[key] ?? properties.name ?? properties.id ?? `${key.charAt(0).toUpperCase()}${number}`,
    );
    if (seen.has(name)) throw new Error(t("geojson.twice", { name }));
    seen.add(name);
    byName.set(name, { [key]: name, ...read(feature, byName.get(name) ?? {}) });
  }
  return [...byName.values()];
}

export async function withGeoJson(project: JsonObject, file: Blob) {
  if (file.size > MAX_BYTES) throw new Error(t("geojson.tooLarge", { megabytes: MAX_BYTES / 1e6 }));
  const features = featuresOf(await file.text());
  const split = features.find(({ type }) => type === "MultiPolygon");
  if (split) throw new Error(t("geojson.manyParts", { number: split.number }));
  const polygons = features.filter(({ type }) => type === "Polygon");
  const points = features.filter(({ type }) => type === "Point");
  if (!polygons.length && !points.length) throw new Error(t("geojson.nothing"));

  const zones = joined(project.zones, "zone", polygons, (feature, old) => {
    const rings = asList(feature.coordinates).map((ring) =>
      asList(ring).map((corner) => position(corner, feature)),
    );
    const area_m2 = Math.round(rings.reduce((sum, ring, index) => sum + (index ? -1 : 1) * areaM2(ring), 0));
    return {
      area_m2,
      ...old,
      ...pick(feature.properties, ZONE_COLUMNS),
      outline: { type: "Polygon", coordinates: rings },
    };
  });
  const wells = joined(project.wells, "well", points, (feature, old) => {
    const [lon, lat] = position(feature.coordinates, feature);
    const { zone } = feature.properties;
    return {
      zone: zones.find((one) => holds(one, [lon, lat]))?.zone,
      ...old,
      ...pick(feature.properties, WELL_COLUMNS),
      ...(zone !== undefined && { zone: nameFrom(zone) }),
      lat,
      lon,
    };
  });
  return {
    project: { ...project, zones, wells },
    zones: polygons.length,
    wells: points.length,
    skipped: features.length - polygons.length - points.length,
  };
}
