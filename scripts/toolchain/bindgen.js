// wasm-bindgen's generator, which is built from the crate in the folder bindgen/.

import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildFolder, cache, executableSuffix, root, run, say, writeWhole } from "./shell.js";

export const BINDGEN_PROJECT = join(root, "scripts", "toolchain", "bindgen");
const PROGRAM = `dotglass-bindgen${executableSuffix}`;

/** Returns its path. */
export function ensureBindgen() {
  const hash = createHash("sha256");
  for (const file of ["Cargo.toml", "Cargo.lock", "src/main.rs"])
    hash.update(readFileSync(join(BINDGEN_PROJECT, file)));
  const cached = join(cache, `bindgen-${hash.digest("hex").slice(0, 16)}`, PROGRAM);
  if (existsSync(cached)) return cached;

  say("Building wasm-bindgen's generator (once)");
  // In a folder of its own, cargo can build it while it builds the WebAssembly.
  const work = join(buildFolder, "bindgen");
  run("cargo", ["build", "--locked", "--target-dir", work], { cwd: BINDGEN_PROJECT });
  mkdirSync(dirname(cached), { recursive: true });
  writeWhole(cached, (partial) => copyFileSync(join(work, "debug", PROGRAM), partial));
  return cached;
}
