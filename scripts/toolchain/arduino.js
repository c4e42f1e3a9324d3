// The bridge sketch, compiled for an Uno with Debian's packages.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { ensureSystemPackages } from "./debian.js";
import { buildFolder, Failure, output, root, run, writeWhole } from "./shell.js";

export const SKETCH = join(root, "firmware", "dotglass_bridge", "dotglass_bridge.ino");

const FLAGS =
  "-Os -flto -mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10819 -DARDUINO_ARCH_AVR -ffunction-sections -fdata-sections".split(
    " ",
  );
// Debian's compiler lacks DECIMAL_DIG, which the core's strings use.
const CPP_FLAGS = "-x c++ -std=gnu++11 -fno-exceptions -fno-threadsafe-statics -DDECIMAL_DIG=9".split(" ");

const PACKAGES = ["gcc-avr", "avr-libc", "arduino-core-avr"];
const LIBRARIES = ["cores/arduino", "libraries/SPI/src", "libraries/Wire/src", "libraries/Wire/src/utility"];

export function ensureArduinoPackages() {
  ensureSystemPackages([...PACKAGES, "g++"], "the bridge's tests", "run them on Debian or Ubuntu");
}

function findCore() {
  ensureArduinoPackages();
  const header = output("dpkg", ["-L", "arduino-core-avr"])
    ?.split("\n")
    .find((file) => file.endsWith("/cores/arduino/Arduino.h"));
  if (!header) throw new Failure("The package arduino-core-avr has no Arduino.h.");
  return join(dirname(header), "..", "..");
}

/**
 * Returns the contents of the Uno's flash. Several processes may ask at once, and a sketch is compiled only once.
 * @param {string} name
 * @param {string} source
 */
export function compileSketch(name = "bridge", source = readFileSync(SKETCH, "utf8")) {
  const core = findCore();
  const versions = output("dpkg-query", ["--show", ...PACKAGES]);
  const thisScript = readFileSync(fileURLToPath(import.meta.url), "utf8");
  // What is kept holds only for these packages and these flags.
  const work = join(buildFolder, "arduino", digest(`${versions} ${thisScript}`));
  const flash = join(work, `${digest(source)}.bin`);
  if (existsSync(flash)) return readFileSync(flash);

  const folders = LIBRARIES.map((folder) => join(core, folder));
  const includes = [...folders, join(core, "variants", "standard")].flatMap((folder) => ["-I", folder]);
  /** @type {(file: string, warnings: string[], object: string) => void} */
  const compile = (file, warnings, object) => {
    const language = file.endsWith(".c") ? [] : CPP_FLAGS;
    run("avr-gcc", [...FLAGS, ...includes, ...warnings, ...language, "-c", file, "-o", object]);
  };
  mkdirSync(work, { recursive: true });
  const scratch = mkdtempSync(join(work, "sketch-"));
  const stem = join(scratch, name);
  writeFileSync(`${stem}.ino`, source);
  compile(`${stem}.ino`, ["-Wall", "-Wextra", "-Werror"], `${stem}.o`);

  const objects = [`${stem}.o`];
  const library = folders.flatMap((folder) => readdirSync(folder).map((file) => join(folder, file)));
  for (const file of library.filter((file) => /\.(c|cpp)$/.test(file) && !/Tone|WInterrupts|pulse/.test(file))) {
    const object = join(work, `${basename(file)}.o`);
    if (!existsSync(object)) writeWhole(object, (partial) => compile(file, ["-w"], partial));
    objects.push(object);
  }
  run("avr-gcc", [...FLAGS, "-w", "-Wl,--gc-sections", ...objects, "-o", `${stem}.elf`]);
  writeWhole(flash, (partial) => run("avr-objcopy", ["-O", "binary", "-R", ".eeprom", `${stem}.elf`, partial]));
  rmSync(scratch, { recursive: true });
  return readFileSync(flash);
}

/** @param {string} text */
function digest(text) {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}
