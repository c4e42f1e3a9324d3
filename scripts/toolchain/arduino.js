// The bridge sketch, compiled for an Uno with Debian's packages.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ensureSystemPackages } from "./debian.js";
import { buildFolder, Failure, output, root, run } from "./shell.js";

export const SKETCH = join(root, "firmware", "dotglass_bridge", "dotglass_bridge.ino");

const FLAGS =
  "-Os -flto -mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10819 -DARDUINO_ARCH_AVR -ffunction-sections -fdata-sections".split(
    " ",
  );
// Debian's compiler lacks DECIMAL_DIG, which the core's strings use.
const CPP_FLAGS = "-x c++ -std=gnu++11 -fno-exceptions -fno-threadsafe-statics -DDECIMAL_DIG=9".split(" ");

function findCore() {
  ensureSystemPackages(
    ["gcc-avr", "avr-libc", "arduino-core-avr", "g++"],
    "the bridge's tests",
    "run them on Debian or Ubuntu",
  );
  const header = output("dpkg", ["-L", "arduino-core-avr"])
    ?.split("\n")
    .find((file) => file.endsWith("/cores/arduino/Arduino.h"));
  if (!header) throw new Failure("The package arduino-core-avr has no Arduino.h.");
  return join(dirname(header), "..", "..");
}

/**
 * Returns the contents of the Uno's flash.
 * @param {string} name
 * @param {string} source
 */
export function compileSketch(name = "bridge", source = readFileSync(SKETCH, "utf8")) {
  const [core, work] = [findCore(), join(buildFolder, "arduino")];
  const folders = ["cores/arduino", "libraries/SPI/src", "libraries/Wire/src", "libraries/Wire/src/utility"].map(
    (folder) => join(core, folder),
  );
  const includes = [...folders, join(core, "variants", "standard")].flatMap((folder) => ["-I", folder]);
  const compile = (/** @type {string} */ file, /** @type {string[]} */ warnings) => {
    const object = join(work, `${basename(file)}.o`);
    const language = file.endsWith(".c") ? [] : CPP_FLAGS;
    if (file.endsWith(".ino") || !existsSync(object))
      run("avr-gcc", [...FLAGS, ...includes, ...warnings, ...language, "-c", file, "-o", object]);
    return object;
  };
  mkdirSync(work, { recursive: true });
  const stem = join(work, name);
  writeFileSync(`${stem}.ino`, source);
  const library = folders.flatMap((folder) => readdirSync(folder).map((file) => join(folder, file)));
  const needed = library.filter((file) => /\.(c|cpp)$/.test(file) && !/Tone|WInterrupts|pulse/.test(file));
  const objects = [
    compile(`${stem}.ino`, ["-Wall", "-Wextra", "-Werror"]),
    ...needed.map((file) => compile(file, ["-w"])),
  ];
  run("avr-gcc", [...FLAGS, "-w", "-Wl,--gc-sections", ...objects, "-o", `${stem}.elf`]);
  run("avr-objcopy", ["-O", "binary", "-R", ".eeprom", `${stem}.elf`, `${stem}.bin`]);
  return readFileSync(`${stem}.bin`);
}
