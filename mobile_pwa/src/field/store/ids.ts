import { bytesToHex, randomBytes } from "@noble/hashes/utils.js";

/** A version 4 UUID. Browsers withhold `crypto.randomUUID` from pages on plain HTTP. */
export function newId(): string {
  const bytes = randomBytes(16);
  bytes[6] = 0x40 | ((bytes[6] ?? 0) & 0x0f);
  bytes[8] = 0x80 | ((bytes[8] ?? 0) & 0x3f);
  return bytesToHex(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
