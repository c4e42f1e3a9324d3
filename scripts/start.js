// Sets up, builds and serves the playground. Arguments go to Vite: npm start -- --port 8080

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "./toolchain/background.js";
import { Failure, main, root, say } from "./toolchain/shell.js";
import { ensureCompiler, WASM } from "./toolchain/target.js";

/** @param {string} step */
const begin = (step) => launch([join(root, "scripts", "development", "step.js"), step], { isShown: true });

await main(async () => {
  const packages = begin("packages");
  // The server's own first build asks for these two again. It waits on cargo's locks, and reports any failure.
  begin("bindgen");
  ensureCompiler(WASM);
  begin("head-start");
  if (!(await packages).succeeded) throw new Failure("The npm packages could not be installed.");

  say("The address can be opened at once: the page says what it is waiting for");
  // In this process, which has Vite's arguments, so that stopping either stops both.
  await import(pathToFileURL(join(root, "node_modules", "vite", "bin", "vite.js")).href);
});
