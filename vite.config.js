import { join } from "node:path";
import { defineConfig } from "vite";
import { development } from "./scripts/development/plugin.js";
import { manual } from "./scripts/site/manual.js";
import { buildFolder, root } from "./scripts/toolchain/shell.js";

/** Tests and builds write to these, and the server takes nothing from them. */
const OUTPUTS = [buildFolder, ...["site", "dist", "web/generated"].map((folder) => join(root, folder))];

export default defineConfig(({ command }) => ({
  base: "./",
  // The element and its frame, as they are published. The server has a build of its own.
  publicDir: command === "build" && "dist",
  plugins: [manual(), development()],
  clearScreen: false,
  server: { port: Number(process.env.PORT ?? 5173), watch: { ignored: ["**/target/**", ...OUTPUTS] } },
  optimizeDeps: { entries: ["index.html"] },
  // For older targets light-dark() is rewritten, and then ignores the theme button.
  build: {
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    outDir: "site",
    assetsInlineLimit: 0,
    rolldownOptions: { input: ["index.html", "web/help.html"] },
  },
}));
