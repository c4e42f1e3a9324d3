// From crates to WebAssembly, and from that to what JavaScript imports.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureBindgen } from "./bindgen.js";
import { root, run, say } from "./shell.js";
import { ensureCompiler, WASM } from "./target.js";

/**
 * Returns the folder that the `.wasm` files are in.
 * @param {string[]} crates
 * @param {object} options
 * @param {string} options.profile
 * @param {string} [options.project] the crates' workspace
 * @param {boolean} [options.defaultFeatures]
 */
export function compile(crates, { profile, project = root, defaultFeatures = true }) {
  const compiler = ensureCompiler(WASM);
  const args = ["build", "--locked", "--profile", profile, "--target", WASM.triple];
  for (const crate of crates) args.push("-p", crate);
  if (!defaultFeatures) args.push("--no-default-features");
  run(compiler.cargo, args, { cwd: project, env: { ...compiler.env, CARGO_TARGET_DIR: compiler.buildFolder } });
  return join(compiler.buildFolder, WASM.triple, profile);
}

/**
 * Writes `NAME.js`, `NAME_bg.wasm` and their types, unless they were made from this very file.
 * @param {string} wasm
 * @param {string} folder
 * @param {string} name
 * @param {(result: string) => void} [finish] reworks the `.wasm` file
 */
export function bind(wasm, folder, name, finish) {
  const result = join(folder, `${name}_bg.wasm`);
  const stamp = join(folder, `${name}.built`);
  const hash = createHash("sha256").update(readFileSync(wasm)).digest("hex");
  if (existsSync(result) && existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;

  const bindgen = ensureBindgen();
  say(`Writing the bindings of ${name}`);
  rmSync(stamp, { force: true });
  run(bindgen, [wasm, folder, name]);
  finish?.(result);
  writeFileSync(stamp, hash);
}
