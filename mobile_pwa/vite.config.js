import { defineConfig } from "vite";

/** `npm run dev` sends API calls to a `fluxledger demo` or `serve` running here. */
const server = process.env.FLUXLEDGER_URL ?? "http://127.0.0.1:8000";

export default defineConfig({
  appType: "mpa",
  build: {
    target: ["chrome108", "firefox104", "safari15.4"],
    // Inlined assets would need `data:` in more of the content security policy.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2_000,
  },
  server: { proxy: { "^/(capture|calculation|reporting)/": server } },
});
