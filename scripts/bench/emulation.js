// From script text to a settled picture with findings: natively, and through the package's API.

import { pathToFileURL } from "node:url";
import { DIST } from "../package.js";
import { buildPackage } from "../products.js";
import { run } from "../toolchain/shell.js";

/** Eight bits at 10 MHz. */
const SPI_NANOSECONDS = 800;

/** The same text as the native benchmark makes. @type {(transfers: number) => string} */
function dump(transfers) {
  const byte = (/** @type {number} */ index) => ` ${(index % 251).toString(16).padStart(2, "0")}`;
  const lines = Array.from(
    { length: 251 },
    (_, line) => `\ndata${Array.from({ length: 32 }, (_, index) => byte(32 * line + index)).join("")}`,
  );
  return Array.from({ length: transfers / 32 }, (_, line) => lines[line % 251]).join("");
}

export async function benchEmulation() {
  run("cargo", ["bench", "--locked", "--quiet", "-p", "dotglass-emulator", "--bench", "emulation"]);
  await buildPackage();
  const { Display } = await import(pathToFileURL(`${DIST}/index.js`).href);
  console.log("\nWebAssembly   Transfers  ns each  x 10 MHz SPI");
  for (const module of ["wh1604a", "wdg0151", "wo240128a", "rex025664a"]) {
    const display = await Display.create(module);
    for (const transfers of [1e5, 1e6, 1e7]) {
      const text = dump(transfers);
      const times = Array.from({ length: transfers < 1e7 ? 9 : 3 }, () => {
        const start = performance.now();
        display.run(text);
        display.dots();
        return performance.now() - start;
      });
      const each = (Math.min(...times) * 1e6) / transfers;
      console.log(
        module.padEnd(12),
        String(transfers).padStart(10),
        each.toFixed(1).padStart(8),
        (SPI_NANOSECONDS / each).toFixed(1).padStart(13),
      );
    }
  }
}
