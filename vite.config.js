import { defineConfig } from "vite";
import { manual } from "./scripts/site/manual.js";
import { rebuildRust } from "./scripts/site/rebuild.js";

export default defineConfig({
  base: "./",
  // The element and its frame, as they are published.
  publicDir: "dist",
  plugins: [manual(), rebuildRust()],
  server: { port: Number(process.env.PORT ?? 5173), watch: { ignored: ["**/target/**"] } },
  optimizeDeps: { entries: ["index.html"] },
  // For older targets light-dark() is rewritten, and then ignores the theme button.
  build: {
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    outDir: "site",
    assetsInlineLimit: 0,
    rolldownOptions: { input: ["index.html", "web/help.html"] },
  },
});
