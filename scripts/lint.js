// rustfmt, Biome, the check of controllers' names, tsc and clippy. With --fix, the two formatters rewrite the files.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { checkControllerNames } from "./controller-names.js";
import { buildWasm, GENERATED } from "./products.js";
import { BINDGEN_PROJECT } from "./toolchain/bindgen.js";
import { ensureNpmPackages, runPackaged } from "./toolchain/npm.js";
import { buildFolder, main, root, run, say } from "./toolchain/shell.js";
import { BARE_METAL, ensureClippy, ensureCompiler, WASM } from "./toolchain/target.js";

/** Rust that `cargo fmt` does not reach: macros declare the first four, and the other crates stand alone. */
const OTHER_RUST = [
  "crate/datasheet/src/controllers",
  "crate/datasheet/src/emulation",
  "crate/driver/src/graphic/model",
  "examples/scenes/src",
  "checks/bare-metal/src/bin",
  "checks/painting/src",
  "scripts/toolchain/bindgen/src",
];

/** @param {string} folder */
function rustFiles(folder) {
  const paths = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" });
  return paths.filter((path) => path.endsWith(".rs")).map((path) => join(folder, path));
}

await main(async () => {
  const fix = process.argv.includes("--fix");
  const check = fix ? [] : ["--check"];
  ensureNpmPackages();
  say("rustfmt");
  run("cargo", ["fmt", "--all", ...check]);
  run("rustfmt", ["--edition", "2024", ...check, ...OTHER_RUST.flatMap(rustFiles)]);
  say("Biome");
  runPackaged("biome", fix ? ["check", "--write"] : ["ci", "--error-on-warnings"]);
  say("Controllers' names");
  checkControllerNames();

  say("tsc");
  if (!existsSync(join(GENERATED, "proportions.js"))) await buildWasm();
  runPackaged("tsc", []);
  say("clippy");
  const deny = ["--", "-D", "warnings"];
  run("cargo", ["clippy", "--locked", "--workspace", "--all-targets", "--all-features", ...deny]);
  run("cargo", ["clippy", "--locked", "--target-dir", join(buildFolder, "bindgen"), ...deny], { cwd: BINDGEN_PROJECT });
  const compiler = ensureClippy(ensureCompiler(WASM));
  const forBrowser = (/** @type {string[]} */ args, cwd = root) =>
    run(compiler.cargo, ["clippy", "--locked", "--target", WASM.triple, ...args, ...deny], {
      cwd,
      env: { CARGO_TARGET_DIR: compiler.buildFolder, ...compiler.env },
    });
  forBrowser(["-p", "dotglass-wasm", "--all-targets"]);
  forBrowser(["-p", "dotglass-wasm-display", "--no-default-features"]);
  forBrowser([], join(root, "checks", "painting"));
  const bare = ensureClippy(ensureCompiler(BARE_METAL));
  run(bare.cargo, ["clippy", "--locked", "--target", BARE_METAL.triple, ...deny], {
    cwd: join(root, "checks", "bare-metal"),
    env: { CARGO_TARGET_DIR: bare.buildFolder, ...bare.env },
  });
});
