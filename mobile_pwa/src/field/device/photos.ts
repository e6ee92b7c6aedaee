import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Photo } from "../store/database";

/** Enough to read a label or a meter, at a few hundred kilobytes. */
const LONGEST_SIDE_PX = 1_600;
const JPEG_QUALITY = 0.8;

/** Draws an image file upright, and no larger than `longestSidePx`. Rejects if it is not an image. */
export async function drawScaled(file: Blob, longestSidePx: number): Promise<CanvasRenderingContext2D> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return drawFrame(image, image.naturalWidth, image.naturalHeight, longestSidePx);
}

export function drawFrame(source: CanvasImageSource, width: number, height: number, longestSidePx: number) {
  const scale = Math.min(1, longestSidePx / Math.max(width, height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(width * scale);
  canvas.height = Math.ceil(height * scale);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  // JPEG has no transparency, which would otherwise turn black.
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(source, 0, 0, canvas.width, canvas.height);
  return context;
}

/** A photo is known by its content's hash, so its file's name means nothing. */
export async function preparePhoto(file: File): Promise<Photo> {
  const { canvas } = await drawScaled(file, LONGEST_SIDE_PX);
  const scaled = await new Promise<Blob | null>((done) => canvas.toBlob(done, "image/jpeg", JPEG_QUALITY));
  if (!scaled) throw new Error("the browser could not encode the photo");
  const jpeg = await scaled.arrayBuffer();
  // Not `crypto.subtle`, which pages on plain HTTP don't get.
  return { sha256: bytesToHex(sha256(new Uint8Array(jpeg))), jpeg };
}

export const photoBlob = (photo: Photo) => new Blob([photo.jpeg], { type: "image/jpeg" });
