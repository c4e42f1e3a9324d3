// From script text to a settled picture with findings: natively, and through the package's API.

import { pathToFileURL } from "node:url";
import { DIST } from "../package.js";
import { buildPackage, loadCrate } from "../products.js";
import { run } from "../toolchain/shell.js";

/** Eight bits at 10 MHz. */
const SPI_NANOSECONDS = 800;
const ROUNDS = 7;

/** The same text as the native benchmark makes. @type {(transfers: number) => string} */
function dump(transfers) {
  const byte = (/** @type {number} */ index) => ` ${(index % 251).toString(16).padStart(2, "0")}`;
  const lines = Array.from(
    { length: 251 },
    (_, line) => `\ndata${Array.from({ length: 32 }, (_, index) => byte(32 * line + index)).join("")}`,
  );
  return Array.from({ length: transfers / 32 }, (_, line) => lines[line % 251]).join("");
}

async function oneModuleOfEachController() {
  /** @type {import("../../web/generated/dotglass_wasm.js").ModuleInfo[]} */
  const modules = (await loadCrate("dotglass_wasm")).modules();
  const firsts = modules.filter((module) => module === modules.find((other) => other.controller === module.controller));
  return firsts.map(({ id }) => id);
}

export async function benchEmulation() {
  run("cargo", ["bench", "--locked", "--quiet", "-p", "dotglass-emulator", "--bench", "emulation"]);
  await buildPackage();
  const { Display } = await import(pathToFileURL(`${DIST}/index.js`).href);
  const texts = [1e5, 1e6, 1e7].map((transfers) => ({ transfers, text: dump(transfers) }));
  const cases = [];
  for (const module of await oneModuleOfEachController()) {
    const display = await Display.create(module);
    cases.push(...texts.map((size) => ({ module, display, ...size, times: /** @type {number[]} */ ([]) })));
  }
  // A short case that follows a long one pays for that one's garbage, so it is tried again.
  const tries = cases.flatMap((each) => (each.transfers < 1e6 ? [each, each, each] : [each]));
  // In rounds, so that a busy moment on the host cannot spoil every try of one case.
  for (let round = 0; round < ROUNDS; round++) {
    for (const { display, text, transfers, times } of tries) {
      const start = performance.now();
      display.run(text);
      display.dots();
      times.push(((performance.now() - start) * 1e6) / transfers);
    }
  }
  console.log("\nWebAssembly   Transfers  ns each  x 10 MHz SPI    At the first try");
  for (const { module, transfers, times } of cases) {
    const each = Math.min(...times);
    console.log(
      module.padEnd(12),
      String(transfers).padStart(10),
      each.toFixed(1).padStart(8),
      (SPI_NANOSECONDS / each).toFixed(1).padStart(13),
      (SPI_NANOSECONDS / (times[0] ?? each)).toFixed(1).padStart(19),
    );
  }
}
