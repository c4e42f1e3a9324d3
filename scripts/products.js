// Building the things that the other scripts run.

import { createHash } from "node:crypto";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundlePackage, DIST } from "./package.js";
import { ensureBindgen } from "./toolchain/bindgen.js";
import { ensureNpmPackages, runPackaged } from "./toolchain/npm.js";
import { buildFolder, executableSuffix, root, run, say } from "./toolchain/shell.js";
import { ensureCompiler, WASM } from "./toolchain/target.js";

export const GENERATED = join(root, "web", "generated");

/**
 * Compiles a crate for the browser, with its JavaScript bindings.
 * @param {string} crate
 * @param {object} [options]
 * @param {string} [options.project] the crate's workspace
 * @param {string} [options.folder] where to put the result
 * @param {string} [options.name] of the result
 * @param {boolean} [options.small] whether size matters more than speed and features
 */
export function buildCrate(
  crate,
  { project = root, folder = GENERATED, name = crate.replaceAll("-", "_"), small = false } = {},
) {
  const [compiler, { bindgen }, profile] = [ensureCompiler(WASM), ensureBindgen(), small ? "small" : "release"];
  say(`Compiling ${name} to WebAssembly`);
  const features = small ? ["--no-default-features"] : [];
  run(compiler.cargo, ["build", "--locked", "--profile", profile, "--target", WASM.triple, "-p", crate, ...features], {
    cwd: project,
    env: { ...compiler.env, CARGO_TARGET_DIR: compiler.buildFolder },
  });
  const built = join(compiler.buildFolder, WASM.triple, profile, `${crate.replaceAll("-", "_")}.wasm`);
  const [result, stamp] = [join(folder, `${name}_bg.wasm`), join(folder, `${name}.built`)];
  const hash = createHash("sha256").update(readFileSync(built)).digest("hex");
  if (existsSync(result) && existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
  run(bindgen, ["--target", "web", "--remove-name-section", "--out-dir", folder, "--out-name", name, built]);
  if (small) runPackaged("wasm-opt", ["-Oz", "--strip-producers", result, "-o", result]);
  writeFileSync(stamp, hash);
}

/**
 * Starts one of those in Node.
 * @type {(name: string, folder?: string) => Promise<any>}
 */
export async function loadCrate(name, folder = GENERATED) {
  const bindings = await import(pathToFileURL(join(folder, `${name}.js`)).href);
  bindings.initSync({ module: readFileSync(join(folder, `${name}_bg.wasm`)) });
  return bindings;
}

/** Everything that the TypeScript imports. */
export async function buildWasm() {
  ensureNpmPackages();
  buildCrate("dotglass-wasm");
  buildCrate("dotglass-wasm-import");
  buildCrate("dotglass-wasm-display", { name: "dotglass" });
  buildCrate("dotglass-wasm-display", { name: "viewer", small: true });
  const proportions = JSON.stringify((await loadCrate("dotglass")).proportions());
  writeFileSync(
    join(GENERATED, "proportions.js"),
    `export default /** @type {[string, number[]][]} */ (${proportions});\n`,
  );
}

export async function buildPackage() {
  await buildWasm();
  await bundlePackage();
}

/** The site serves the element, and the package holds the playground that the element links to. */
export async function buildSite() {
  await buildPackage();
  runPackaged("vite", ["build"]);
  cpSync(join(root, "site"), DIST, { recursive: true });
}

/** Builds the `dotglass` command, and returns its path. */
export function buildCommand() {
  run("cargo", ["build", "--locked", "--quiet", "-p", "dotglass-cli"]);
  return join(buildFolder, "debug", `dotglass${executableSuffix}`);
}
