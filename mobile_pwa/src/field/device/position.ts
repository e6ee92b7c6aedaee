/** The phone's position, followed while the app is in sight. Nothing ever waits for it. */
import { signal } from "@preact/signals";
import type { Position } from "../pack";

export interface Place {
  lat: number;
  lon: number;
}

const EARTH_RADIUS_M = 6_371_009;
/** A fix that old may be from the last well. */
const STALE_AFTER_MS = 120_000;

export const position = signal<Position | undefined>(undefined);

let watch: number | undefined;
let expiry: number | undefined;

function lose(): void {
  position.value = undefined;
}

function take({ coords }: GeolocationPosition): void {
  const degrees = (value: number) => Number(value.toFixed(7));
  const accuracy_m = Math.round(coords.accuracy);
  position.value = { lat: degrees(coords.latitude), lon: degrees(coords.longitude), accuracy_m };
  clearTimeout(expiry);
  expiry = setTimeout(restart, STALE_AFTER_MS);
}

/** A phone that stands still may report nothing new, but a new watch always gets a first fix. */
function restart(): void {
  if (watch !== undefined) navigator.geolocation.clearWatch(watch);
  lose();
  if (document.hidden) return;
  watch = navigator.geolocation.watchPosition(take, lose, { enableHighAccuracy: true, maximumAge: 5_000 });
}

export function followPosition(): void {
  if (!isSecureContext || !navigator.geolocation) return;
  document.addEventListener("visibilitychange", restart);
  restart();
}

/** Flat-earth arithmetic, which is exact enough across a site. The bearing is clockwise from north. */
export function course(from: Place, to: Place): { distanceM: number; bearingDeg: number } {
  const radians = Math.PI / 180;
  const lonDeg = ((to.lon - from.lon + 540) % 360) - 180;
  const eastM = lonDeg * radians * Math.cos(from.lat * radians) * EARTH_RADIUS_M;
  const northM = (to.lat - from.lat) * radians * EARTH_RADIUS_M;
  return {
    distanceM: Math.hypot(eastM, northM),
    bearingDeg: (Math.atan2(eastM, northM) / radians + 360) % 360,
  };
}

export function placeOf(thing: { lat?: number | null; lon?: number | null } | undefined): Place | undefined {
  return thing?.lat != null && thing.lon != null ? { lat: thing.lat, lon: thing.lon } : undefined;
}
