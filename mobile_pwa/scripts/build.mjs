/**
 * Builds the web apps into the folder that the capture service serves, or into FLUXLEDGER_WEBAPP_DIR.
 * `npm run build -- field` or `-- office` builds one alone.
 *
 * Each app is a build of its own, so no chunk of the office's can reach a phone.
 */
import { chmod, cp, mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { injectManifest } from "workbox-build";

const root = fileURLToPath(new URL("..", import.meta.url));
const target = resolve(
  root,
  process.env.FLUXLEDGER_WEBAPP_DIR || "../services/fluxledger_capture/webapp/static",
);

function bundle(outDir, options, config = {}) {
  return build({
    root,
    publicDir: false,
    logLevel: "warn",
    ...config,
    build: { outDir, emptyOutDir: false, ...options },
  });
}

const apps = {
  async field(folder) {
    await bundle(folder, {}, { publicDir: "public", mode: "field" });
    await bundle(folder, {
      rolldownOptions: { input: "src/worker/sw.ts", output: { format: "iife", entryFileNames: "sw.js" } },
    });
    await injectManifest({
      swSrc: join(folder, "sw.js"),
      swDest: join(folder, "sw.js"),
      globDirectory: folder,
      globPatterns: ["index.html", "theme.js", "manifest.webmanifest", "icon*", "assets/*.{js,css}"],
      dontCacheBustURLsMatching: /^assets\//,
    });
  },
  office(folder) {
    const input = { office: "office/index.html", docs: "docs/index.html" };
    return bundle(folder, { assetsDir: "office/assets", rolldownOptions: { input } });
  },
};

async function filesIn(folder) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch(() => []);
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

async function compress(folder) {
  for (const path of await filesIn(folder)) {
    if (/\.(js|css|html|svg)$/.test(path)) {
      await writeFile(`${path}.gz`, gzipSync(await readFile(path), { level: 9 }));
    }
  }
}

/** Copies first and prunes after, so that a running server is never left without an app. */
async function publish(folder, { prune }) {
  await cp(folder, target, { recursive: true });
  if (!prune) return;
  const fresh = new Set((await filesIn(folder)).map((path) => path.replace(folder, target)));
  for (const assets of ["assets", "office/assets"]) {
    for (const path of await filesIn(join(target, assets))) if (!fresh.has(path)) await rm(path);
  }
}

const named = process.argv.slice(2);
const folder = await mkdtemp(join(tmpdir(), "fluxledger-web-"));
try {
  // The copy takes this folder's mode, and the server may run as another user.
  await chmod(folder, 0o755);
  for (const name of named.length ? named : Object.keys(apps)) await apps[name](folder);
  await compress(folder);
  await publish(folder, { prune: named.length === 0 });
  console.log(`Built ${target}`);
} finally {
  await rm(folder, { recursive: true });
}
