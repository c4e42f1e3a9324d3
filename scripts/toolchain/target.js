// A Rust compiler for another target: rustup's where it can be had, and otherwise Debian's with a
// standard library built from source.

import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ensureSystemPackages, packagedProgram } from "./debian.js";
import { buildFolder, cache, Failure, output, run, say } from "./shell.js";

/**
 * @typedef {{ triple: string, libraries: string }} Target
 * @typedef {object} Compiler
 * @property {string} triple
 * @property {string} cargo
 * @property {Record<string, string>} env
 * @property {string} buildFolder
 */

/** @type {Target} */
export const WASM = { triple: "wasm32-unknown-unknown", libraries: "std,panic_abort,test" };

/** @type {Target} */
export const BARE_METAL = { triple: "thumbv6m-none-eabi", libraries: "core" };

/**
 * @param {Target} target
 * @returns {Compiler}
 */
export function ensureCompiler(target) {
  const { triple } = target;
  const standard = { triple, cargo: "cargo", env: {}, buildFolder };
  if (process.env.DOTGLASS_RUST === "debian") return debianCompiler(target);
  if (hasLibraries(triple)) return standard;

  // A library built earlier means that rustup has failed here before: do not wait for it again.
  if (!existsSync(join(cache, triple))) {
    say(`Asking rustup for ${triple}`);
    output("rustup", ["target", "add", triple]);
    if (hasLibraries(triple)) return standard;
    say("rustup cannot provide it, so Debian's Rust will be used for this target");
  }
  return debianCompiler(target);
}

/**
 * The same compiler, able to run `cargo clippy`.
 * @param {Compiler} compiler
 * @returns {Compiler}
 */
export function ensureClippy(compiler) {
  if (compiler.cargo === "cargo") return compiler;
  ensureSystemPackages(["rust-web-clippy"], `linting for ${compiler.triple}`, "install the target with rustup");
  // Called directly, because cargo would find rustup's first.
  return {
    ...compiler,
    cargo: packagedProgram("rust-web-clippy", "cargo-clippy"),
    env: { ...compiler.env, CARGO: compiler.cargo },
  };
}

/** @param {string} triple */
function libraryFolder(triple) {
  const folder = output("rustc", ["--print", "target-libdir", "--target", triple]);
  if (!folder) throw new Failure("Rust is not installed. Get it from https://rustup.rs.");
  return folder;
}

/** @param {string} triple */
function hasLibraries(triple) {
  return existsSync(libraryFolder(triple));
}

/**
 * @param {Target} target
 * @returns {Compiler}
 */
function debianCompiler(target) {
  // The two compilers would rebuild each other's build scripts in a shared folder.
  const ownFolder = join(buildFolder, "debian");
  const { triple } = target;
  ensureSystemPackages(
    ["rustc-web", "cargo-web", "rust-web-src"],
    `building for ${triple}`,
    `install the target with \`rustup target add ${triple}\``,
  );
  const rustc = packagedProgram("rustc-web", "rustc");
  const cargo = packagedProgram("cargo-web", "cargo");
  const version = output(rustc, ["--version"])?.replace(/\W+/g, "-") ?? "unknown";
  const sysroot = join(cache, triple, version);
  if (!existsSync(sysroot)) buildLibraries(target, { rustc, cargo, sysroot });

  const env = {
    RUSTC: rustc,
    CARGO_TARGET_DIR: ownFolder,
    CARGO_ENCODED_RUSTFLAGS: `--sysroot\x1f${sysroot}`,
    [targetSetting(triple, "LINKER")]: linker(),
  };
  return { triple, cargo, env, buildFolder: ownFolder };
}

/**
 * The variable that holds one of cargo's settings for a target.
 * @param {string} triple
 * @param {string} setting
 */
export function targetSetting(triple, setting) {
  return `CARGO_TARGET_${triple.toUpperCase().replaceAll("-", "_")}_${setting}`;
}

/** Debian's rustc brings no linker, so borrow the one in the default toolchain. */
function linker() {
  const hostLibraries = output("rustc", ["--print", "target-libdir"]) ?? "";
  const path = join(dirname(hostLibraries), "bin", "rust-lld");
  if (existsSync(path)) return path;
  throw new Failure("The default Rust toolchain has no rust-lld. Install one from https://rustup.rs.");
}

/**
 * @param {Target} target
 * @param {{ rustc: string, cargo: string, sysroot: string }} paths
 */
function buildLibraries({ triple, libraries }, { rustc, cargo, sysroot }) {
  say(`Building the standard library for ${triple} (once; about a minute)`);
  const work = `${sysroot}.partial`;
  rmSync(work, { recursive: true, force: true });
  mkdirSync(join(work, "src"), { recursive: true });
  writeFileSync(join(work, "src", "lib.rs"), "#![no_std]\n");
  writeFileSync(
    join(work, "Cargo.toml"),
    '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n[profile.release]\npanic = "abort"\n',
  );
  run(cargo, ["build", "--release", "--target", triple, `-Zbuild-std=${libraries}`], {
    cwd: work,
    env: {
      RUSTC: rustc,
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_DIR: join(work, "target"),
      CARGO_ENCODED_RUSTFLAGS: "-Cembed-bitcode=yes\x1f-Zforce-unstable-if-unmarked",
    },
  });

  const built = join(work, "target", triple, "release", "deps");
  const installed = join(work, "sysroot", "lib", "rustlib", triple, "lib");
  mkdirSync(installed, { recursive: true });
  for (const file of readdirSync(built).filter((name) => /\.(rlib|rmeta)$/.test(name))) {
    copyFileSync(join(built, file), join(installed, file));
  }
  // Moved into place last, so that an interrupted build is never taken for a finished one.
  renameSync(join(work, "sysroot"), sysroot);
  rmSync(work, { recursive: true });
}
