/** The way out when the phone can't reach the server: a file that the office imports. */

import { siteTime } from "../../i18n";
import { photoBlob } from "../device/photos";
import { database, type Entry, type Photo, transact } from "../store/database";
import { hasUnsentVoid, isUnsent, letLeave } from "../store/entries";
import { requestsOf } from "./voids";

export const isExported = (entry: Entry) =>
  isUnsent(entry) || entry.state === "refused" || hasUnsentVoid(entry);

function base64Of(photo: Photo): Promise<[sha256: string, base64: string]> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve([photo.sha256, String(reader.result).replace(/^[^,]*,/, "")]);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(photoBlob(photo));
  });
}

/** The readings stay queued: if they are sent after all, the server knows them by their ids. */
export async function exportQueue(projectId: string, which: Entry[]): Promise<void> {
  const waiting = await letLeave(which);
  const hashes = [...new Set(waiting.flatMap((entry) => entry.unsentPhotos))];
  const photos = await transact("r", () => database.photos.where("sha256").anyOf(hashes).toArray());
  const queue = {
    format: "fluxledger-queue",
    version: 1,
    project_id: projectId,
    exported_at: new Date().toISOString(),
    readings: waiting.map(({ deviceId, person, reading }) => ({ device_id: deviceId, person, reading })),
    void_requests: requestsOf(waiting.filter(hasUnsentVoid)),
    photos: Object.fromEntries(await Promise.all(photos.map(base64Of))),
  };
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(queue)], { type: "application/json" }));
  link.download = `${projectId}-queue-${siteTime(Date.now()).replaceAll(":", "")}.json`;
  link.click();
}
