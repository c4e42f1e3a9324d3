// Compiles the WebAssembly again whenever Rust is saved. Vite then sees the new files and reloads.

import { spawn } from "node:child_process";
import { join } from "node:path";
import { root } from "../toolchain/shell.js";

/** @returns {import("vite").Plugin} */
export function rebuildRust() {
  let running = false;
  let outdated = false;
  const rebuild = () => {
    outdated = running;
    if (running) return;
    running = true;
    spawn(process.execPath, [join(root, "scripts", "build.js"), "--wasm-only"], { stdio: "inherit" }).on(
      "close",
      () => {
        running = false;
        if (outdated) rebuild();
      },
    );
  };
  return {
    name: "rebuild-rust",
    configureServer({ watcher }) {
      watcher.on("change", (path) => /\.(rs|toml)$/.test(path) && rebuild());
    },
  };
}
