// A full frame through the sketch on a simulated Uno, beside the limit of the serial line.

import { buildSocket, openRig } from "../bridge/rig.js";
import { buildCrate } from "../products.js";
import { compileSketch } from "../toolchain/arduino.js";

/** @type {[module: string, buses: string[], frame: string][]} */
const FRAMES = [
  [
    "wh1604a",
    ["6800-8", "6800-4", "pcf8574"],
    "cmd 80\nrepeat 8 { data 41 42 43 44 }\ncmd C0\nrepeat 8 { data 41 42 43 44 }",
  ],
  ["wh1601l", ["6800-8"], "cmd 80\nrepeat 2 { data 41 42 43 44 }\ncmd C0\nrepeat 2 { data 41 42 43 44 }"],
  [
    "wdg0151",
    ["6800-8"],
    ["1", "2"].map((chip) => `chip ${chip}\nrepeat 8 {\ncmd B8 40\nrepeat 16 { data 00 5A C3 FF }\n}`).join("\n"),
  ],
  ["wo240128a", ["spi4", "spi3", "spi-uc", "6800-8"], "cmd B0 00 10\nrepeat 960 { data 00 5A C3 FF }"],
  ["rex025664a", ["spi4", "spi3", "i2c", "6800-8"], "cmd 15 00 7F 75 00 3F\nrepeat 2048 { data 00 5A C3 FF }"],
];

export async function benchBridge() {
  buildCrate("dotglass-wasm");
  buildSocket();
  const flash = compileSketch();
  const rows = [];
  for (const [module, buses, frame] of FRAMES) {
    for (const bus of buses) {
      const start = `module ${module}\nbus ${bus}\ninit\nclear\nwait 0ms\n`;
      const { session, sessionOf, module: glass, link, settle, baud } = await openRig(flash, start + frame);
      session.seek(sessionOf(start).summary().transfers);
      link.show(session);
      settle();
      const before = glass.writes;
      session.seek(session.summary().transfers);
      link.show(session);
      const { milliseconds } = settle();
      // A byte on the line has a start bit and a stop bit.
      const [bytes, limit] = [glass.writes - before, ((glass.writes - before) * 10 * 1000) / baud];
      rows.push({
        module,
        bus,
        bytes,
        ms: Math.round(milliseconds),
        "line's ms": Number(limit.toFixed(1)),
        "% of limit": Math.round((100 * limit) / milliseconds),
      });
    }
  }
  console.table(rows);
}
