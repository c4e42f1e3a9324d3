// The wasm-bindgen tools, which must be the very version that the crate is locked to.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cache, executableSuffix, Failure, findOnPath, output, root, run, say } from "./shell.js";

/** @returns {{ bindgen: string, testRunner: string }} */
export function ensureBindgen() {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const version = /name = "wasm-bindgen"\r?\nversion = "(.+)"/.exec(lock)?.[1];
  if (!version) throw new Failure("Cargo.lock does not list wasm-bindgen.");

  const folder = join(cache, `wasm-bindgen-${version}`);
  const cached = join(folder, "bin", `wasm-bindgen${executableSuffix}`);
  let bindgen = [cached, findOnPath(["wasm-bindgen"])].find(
    (path) => path && output(path, ["--version"])?.split(" ")[1] === version,
  );
  if (!bindgen) {
    say(`Building wasm-bindgen ${version} (once; about two minutes)`);
    // Not --locked: its lock file names versions that some mirrors do not serve.
    run("cargo", ["install", "wasm-bindgen-cli", "--version", version, "--debug", "--force", "--root", folder], {
      env: { CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS: "fallback", CARGO_PROFILE_DEV_DEBUG: "false" },
    });
    bindgen = cached;
  }
  return { bindgen, testRunner: join(dirname(bindgen), `wasm-bindgen-test-runner${executableSuffix}`) };
}
