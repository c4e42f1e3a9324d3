// What the drivers cost: on the bus, and in a microcontroller.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildFirmware } from "../checks.js";
import { Failure, output } from "../toolchain/shell.js";

/**
 * The bytes of the last sendBuffer() in u8g2's trace, if CORPUS names a folder that has it.
 * @param {string} module
 */
function u8g2Frame(module) {
  const trace = join(process.env.CORPUS ?? "", "traces", `${module}-u8g2-full.lcd`);
  if (!existsSync(trace)) return "set CORPUS";
  const lines =
    readFileSync(trace, "utf8")
      .split(/^#.*sendBuffer.*$/m)
      .at(-1)
      ?.split("\n") ?? [];
  return lines
    .filter((line) => /^(cmd|data) /.test(line))
    .reduce((sum, line) => sum + line.trim().split(" ").length - 1, 0);
}

export function benchBytes() {
  const lines = output("cargo", ["bench", "--locked", "--quiet", "-p", "dotglass-driver", "--bench", "bytes"]);
  if (!lines) throw new Failure("`cargo bench -p dotglass-driver` failed.");
  const row = (/** @type {string} */ line) => {
    const [module = "", ...costs] = line.split(" ");
    const [frame, dot, corners, unchanged] = costs.map(Number);
    return [module, { "u8g2 frame": u8g2Frame(module), frame, dot, corners, unchanged }];
  };
  console.table(Object.fromEntries(lines.split("\n").map(row)));
}

/**
 * Reads the section headers of a 32-bit ELF file.
 * @param {Buffer} elf
 */
function footprint(elf) {
  const [ALLOCATED, WRITABLE, NO_BITS] = [2, 1, 8];
  const header = (/** @type {number} */ index) => elf.readUInt32LE(32) + index * elf.readUInt16LE(46);
  const names = elf.readUInt32LE(header(elf.readUInt16LE(50)) + 16);
  const sizes = { flash: 0, "static RAM": 0, "driver's RAM": 0 };
  for (let index = 0; index < elf.readUInt16LE(48); index++) {
    const [name = 0, type, flags = 0, , offset = 0, size = 0] = [0, 4, 8, 12, 16, 20].map((at) =>
      elf.readUInt32LE(header(index) + at),
    );
    const label = elf.toString("latin1", names + name, elf.indexOf(0, names + name));
    // A board's linker script discards the unwinding tables.
    if (flags & ALLOCATED && type !== NO_BITS && !label.startsWith(".ARM.ex")) sizes.flash += size;
    if (flags & ALLOCATED && flags & WRITABLE) sizes["static RAM"] += size;
    if (label === ".driver_size") sizes["driver's RAM"] = elf.readUInt32LE(offset);
  }
  return sizes;
}

export function benchSize() {
  const folder = buildFirmware();
  const programs = ["hd44780-driver", "ascii", "unicode", "strips"];
  console.table(Object.fromEntries(programs.map((name) => [name, footprint(readFileSync(join(folder, name)))])));
}
