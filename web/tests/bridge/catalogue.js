// Every module on every bus, and scripts for each, from the catalogue alone.

import assert from "node:assert/strict";
import { loadCore, loadSession } from "../../../scripts/bridge/rig.js";

const core = await loadCore();

/** Whether a bus has a way back is known here apart from the code under test. */
const canRead = (bus) => !/spi|i2c/.test(bus);

/** The driver's start-up, without its clearing of the RAM. */
function startUp(module) {
  const lines = loadSession(core, `module ${module.id}\ninit`).convert("lcd").split("\n");
  return lines.filter((line) => /^(cmd|chip) /.test(line)).join("\n");
}

function describe(module, bus) {
  const header = `module ${module.id}\nbus ${bus}\n${bus === "i2c" ? "clock 400kHz\n" : ""}`;
  const scripts = module.cell
    ? {
        first: `${header}glyph 1 01 02 04 08 10 1F 00 15\nprint "Hello, real world" 01 02\nread data`,
        second: `${header}print "Next"`,
      }
    : // The second shows RAM that it never writes, which has to be the emulator's noise.
      { first: `${header}circle 3 5 40\ntext 70 9 "Hi"`, second: `${header}${startUp(module)}\ndata 00*11` };
  const memories = loadSession(core, header).memories();
  const ramBytes = memories.reduce((sum, { bytes }) => sum + bytes.length, 0);
  return { name: `the ${module.id} on ${bus}`, bus, canRead: canRead(bus), ramBytes, ...scripts };
}

/** A backpack also comes with other pins and addresses. */
const variants = (bus) => (bus === "pcf8574" ? [bus, "pcf8574 mjkdz address=3F"] : [bus]);

export const HOOKUPS = core.modules().flatMap((module) => {
  assert.notEqual(module.buses.length, 0, `${module.id} has no bus`);
  return module.buses.flatMap(variants).map((bus) => describe(module, bus));
});
assert.notEqual(HOOKUPS.length, 0);

/** The dots that a script leaves. It must run to its end, and show something that blank glass would not. */
export function pictureOf(socket, script) {
  const { problems } = loadSession(core, script).summary();
  const syntaxErrors = problems.filter(({ transfer }) => transfer === undefined);
  assert.deepEqual(syntaxErrors, []);
  const dots = Buffer.from(socket.dotsOf(script, 1e9));
  assert.ok(new Set(dots).size > 1, `this leaves every dot alike:\n${script}`);
  return dots;
}
