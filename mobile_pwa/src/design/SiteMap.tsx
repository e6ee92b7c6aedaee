/** A map of the site drawn from its own outlines and positions. It needs no tiles, and so no network. */
import * as L from "leaflet";
import "leaflet/dist/leaflet.css";
import { LocateFixed } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { common } from "../i18n";
import { Button } from "./Button";
import "./site-map.css";

export interface MapZone {
  zone: string;
  /** A GeoJSON polygon. */
  outline?: { coordinates: number[][][] } | null;
}

export interface MapMarker {
  id: string;
  lat: number;
  lon: number;
  /** Shown as text on hover or tap. */
  label: string;
  /** Written beside the marker once the map is close enough to have room. */
  caption?: string;
  /** Drawn on top, and with its caption however far out the map is. */
  standsOut?: boolean;
  /** One character drawn on the marker, in the colour of its stroke. */
  glyph?: string;
  fill?: string;
  stroke?: string;
  radiusPx?: number;
}

export interface SiteMapProps {
  label: string;
  zones: MapZone[];
  markers: MapMarker[];
  position?: { lat: number; lon: number; accuracy_m?: number | null } | null;
  /** A tap picks the nearest marker within a finger's reach. */
  onSelect?: (marker: MapMarker) => void;
  /** A tap with no marker to pick. */
  onPlace?: (place: { lat: number; lon: number }) => void;
}

const REACH_PX = 24;
const MOST_CAPTIONS = 300;
/** About the room that a caption's letter takes, and a caption with its marker. */
const [LETTER_PX, LINE_PX] = [8, 28];
const CLOSE_ZOOM = 19;
const MARGIN_PX = 16;

/** Leaflet would read a string as HTML. */
function asText(text: string): HTMLElement {
  return Object.assign(document.createElement("span"), { textContent: text });
}

function caption(text: string, at: L.LatLngExpression, className: string, colour = ""): L.Layer {
  const html = asText(text);
  html.style.color = colour;
  const icon = L.divIcon({ html, className, iconSize: [0, 0] });
  return L.marker(at, { icon, interactive: false, keyboard: false });
}

function outlineOf({ outline }: MapZone): L.Polygon | undefined {
  const colours = { color: "var(--map-edge)", fillColor: "var(--map-zone)" };
  const style = { ...colours, weight: 1.5, fillOpacity: 1, interactive: false };
  return outline ? L.polygon(L.GeoJSON.coordsToLatLngs(outline.coordinates, 1), style) : undefined;
}

function drawSite({ zones, markers }: SiteMapProps): L.FeatureGroup {
  const site = L.featureGroup();
  for (const zone of zones) {
    const outline = outlineOf(zone)?.addTo(site);
    if (outline) caption(zone.zone, outline.getBounds().getCenter(), "map-zone").addTo(site);
  }
  for (const marker of [...markers].sort((a, b) => Number(!!a.standsOut) - Number(!!b.standsOut))) {
    const { lat, lon, radiusPx: radius = 7 } = marker;
    const { fill: fillColor = "var(--surface)", stroke: color = "var(--ink)" } = marker;
    L.circleMarker([lat, lon], { radius, fillColor, color, weight: 1.5, fillOpacity: 1 })
      .bindTooltip(() => asText(marker.label), { direction: "top" })
      .addTo(site);
    if (marker.glyph) caption(marker.glyph, [lat, lon], "map-glyph", color).addTo(site);
  }
  return site;
}

/** Whether most of these captions would be clear of their neighbours, at the map's present scale. */
function haveRoom(map: L.Map, markers: MapMarker[]): boolean {
  if (markers.length > MOST_CAPTIONS) return false;
  const boxes = markers.map(({ lat, lon, caption = "" }) => {
    const centre = map.latLngToContainerPoint([lat, lon]);
    const half = L.point(caption.length * LETTER_PX, LINE_PX).divideBy(2);
    return L.bounds(centre.subtract(half), centre.add(half));
  });
  const crowded = boxes.filter((box) => boxes.some((other) => other !== box && other.overlaps(box)));
  return crowded.length <= boxes.length / 4;
}

function drawCaptions(map: L.Map, markers: MapMarker[]): L.Layer[] {
  const view = map.getBounds();
  const seen = markers.filter(({ lat, lon, caption }) => caption && view.contains([lat, lon]));
  return (haveRoom(map, seen) ? seen : seen.filter(({ standsOut }) => standsOut)).map((marker) =>
    caption(marker.caption ?? "", [marker.lat, marker.lon], "map-caption"),
  );
}

function nearest(map: L.Map, markers: MapMarker[], to: L.Point): MapMarker | undefined {
  return markers
    .map((marker) => ({ marker, px: map.latLngToContainerPoint([marker.lat, marker.lon]).distanceTo(to) }))
    .filter(({ px }) => px <= REACH_PX)
    .sort((a, b) => a.px - b.px)[0]?.marker;
}

function fit(map: L.Map, bounds: L.LatLngBounds): void {
  map.fitBounds(bounds, { padding: [MARGIN_PX, MARGIN_PX], maxZoom: CLOSE_ZOOM, animate: false });
}

function createMap(element: HTMLElement): L.Map {
  const options = { zoomControl: false, attributionControl: false, zoomAnimation: false, zoomSnap: 0.1 };
  const map = L.map(element, { ...options, maxZoom: 22 }).setView([0, 0], 16);
  L.control.zoom({ zoomInTitle: common("map.zoomIn"), zoomOutTitle: common("map.zoomOut") }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  return map;
}

export function SiteMap(props: SiteMapProps) {
  const element = useRef<HTMLDivElement>(null);
  const map = useRef<L.Map>(null);
  const fitted = useRef<L.LatLngBounds>(null);
  const latest = useRef(props);
  latest.current = props;

  useEffect(() => {
    if (!element.current) return;
    const made = createMap(element.current).on("click", ({ containerPoint, latlng }) => {
      const { markers, onSelect, onPlace } = latest.current;
      const picked = onSelect && nearest(made, markers, containerPoint);
      if (picked) onSelect(picked);
      else onPlace?.({ lat: latlng.lat, lon: latlng.lng });
    });
    const resizes = new ResizeObserver(() => {
      // A map that showed the whole site still does, once a phone is turned.
      // One with no room inside its margins showed nothing, and so has no view of the user's to keep.
      const { x, y } = made.getSize();
      const hadNoRoom = Math.min(x, y) <= 2 * MARGIN_PX;
      const site = fitted.current;
      const whole = site && (hadNoRoom || made.getBounds().contains(site)) ? site : null;
      made.invalidateSize();
      if (whole && !made.getBounds().contains(whole)) fit(made, whole);
    });
    resizes.observe(element.current);
    map.current = made;
    return () => {
      resizes.disconnect();
      map.current = null;
      made.remove();
    };
  }, []);

  useEffect(() => {
    const shown = map.current;
    if (!shown) return;
    const site = drawSite(latest.current).addTo(shown);
    const bounds = site.getBounds();
    // Only a change of the site's extent moves the view; new colours leave it where the user put it.
    if (bounds.isValid() && !fitted.current?.equals(bounds)) {
      fitted.current = bounds;
      fit(shown, bounds);
    }
    const captions = L.layerGroup().addTo(site);
    const recaption = () => captions.clearLayers().addLayer(L.layerGroup(drawCaptions(shown, props.markers)));
    recaption();
    shown.on("moveend", recaption);
    return () => {
      shown.off("moveend", recaption);
      site.remove();
    };
  }, [props.zones, props.markers]);

  useEffect(() => {
    if (!map.current || !props.position) return;
    const { lat, lon, accuracy_m } = props.position;
    const you = L.layerGroup([
      L.circle([lat, lon], { radius: accuracy_m ?? 0, color: "var(--focus)", weight: 1, interactive: false }),
      caption(common("map.you"), [lat, lon], "map-you"),
    ]).addTo(map.current);
    return () => void you.remove();
  }, [props.position]);

  function showPosition() {
    const { position } = props;
    if (position) map.current?.setView([position.lat, position.lon], CLOSE_ZOOM, { animate: false });
  }

  return (
    <section class="site-map" aria-label={props.label}>
      <div ref={element} />
      <span class="map-north" aria-hidden="true">
        ↑ {common("map.north")}
      </span>
      {props.position && (
        <Button class="map-locate" icon={LocateFixed} label={common("map.locate")} onClick={showPosition} />
      )}
    </section>
  );
}
