/** Writes each service's OpenAPI document as TypeScript types. */
import { mkdir, writeFile } from "node:fs/promises";
import openapiTS, { astToString } from "openapi-typescript";

const folder = new URL("../src/api/generated/", import.meta.url);
await mkdir(folder, { recursive: true });
for (const service of ["capture", "calculation", "reporting"]) {
  const types = await openapiTS(new URL(`../../docs/openapi/${service}.json`, import.meta.url));
  await writeFile(new URL(`${service}.ts`, folder), astToString(types));
}
