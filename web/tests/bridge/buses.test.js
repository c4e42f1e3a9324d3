import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { openRig } from "../../../scripts/bridge/rig.js";
import { Wires } from "../../../scripts/bridge/wires.js";
import { compileSketch, SKETCH } from "../../../scripts/toolchain/arduino.js";
import { buildFolder, root } from "../../../scripts/toolchain/shell.js";
import { press, write } from "../page.js";
import { openWithBoard, socket } from "./board.js";

const CHARACTER_BUSES = ["6800-8", "6800-4", "pcf8574"];
const BUSES = {
  wh1604a: CHARACTER_BUSES,
  wh1601l: CHARACTER_BUSES,
  wh1602b: ["6800-4"],
  wh2004a: ["pcf8574 mjkdz address=3F"],
  wdg0151: ["6800-8"],
  wo240128a: ["spi4", "spi3", "spi-uc", "6800-8", "6800-4", "8080-8", "8080-4"],
  rex025664a: ["spi4", "spi3", "i2c", "6800-8", "8080-8"],
};
const canRead = (bus) => !/spi|i2c/.test(bus);

function scripts(module, bus) {
  const header = `module ${module}\nbus ${bus}\n${bus === "i2c" ? "clock 400kHz\n" : ""}`;
  if (module.startsWith("wh"))
    return [
      `${header}glyph 1 01 02 04 08 10 1F 00 15\nprint "Hello, real world" 01 02\nread data`,
      `${header}print "Next"`,
    ];
  // The second shows RAM that it never writes, which has to be the emulator's noise.
  return [`${header}circle 3 5 40\ntext 70 9 "Hi"`, `${header}cmd ${module === "wdg0151" ? "3F" : "AF"}\ndata 00*11`];
}

for (const [module, buses] of Object.entries(BUSES)) {
  for (const bus of buses) {
    test(`the ${module} on ${bus} shows the page's picture, and follows an edit`, async () => {
      const [first, second] = scripts(module, bus);
      const board = await openWithBoard(first);
      await board.connect();
      await board.page.getByLabel("Mirror live").check();
      await board.shows(first);
      const check = board.page.getByRole("button", { name: "Check against the glass" });
      assert.equal(await check.isEnabled(), canRead(bus));
      if (canRead(bus)) {
        await press(board.page, "Check against the glass");
        const bytes = { wdg0151: "1,024", wo240128a: "3,840", rex025664a: "8,192" }[module] ?? "144";
        await board.page
          .getByText(`All ${bytes} bytes read back as the emulator has them`)
          .waitFor({ timeout: 90_000 });
        await board.shows(first);
      }
      await write(board.page, second);
      await board.shows(second);
    });
  }
}

test("on a board of any speed, the sketch keeps the datasheets' bus timing", async () => {
  const [flash, program] = [compileSketch(), join(buildFolder, "arduino", "fast-board")];
  execFileSync("g++", [
    "-std=c++17",
    "-O1",
    "-I",
    join(root, "checks", "fast-board"),
    "-x",
    "c++",
    SKETCH,
    "-o",
    program,
  ]);
  for (const name of ["wh1604a", "wdg0151", "wo240128a", "rex025664a"]) {
    for (const bus of BUSES[name].filter((bus) => !/i2c|pcf/.test(bus))) {
      const script = `${scripts(name, bus)[0]}\n${canRead(bus) ? "read status 2\nread data\ndata 55" : ""}`;
      const { session, link, settle, sent, table } = await openRig(flash, script);
      link.show(session);
      assert.equal(settle().retries, 0, "a clean line needs no second try");

      const module = new socket.Module(script);
      const wires = new Wires(module, table);
      const events = execFileSync(program, {
        input: Uint8Array.from([...sent, 0, 0]),
        encoding: "utf8",
        maxBuffer: 1 << 28,
      });
      for (const [time, kind, first, second] of events.split("\n").map((line) => line.split(" "))) {
        if (kind === "pin") wires.set(Number(time), Number(first), second === "1");
        if (kind === "read") wires.get(Number(time), Number(first));
        if (kind === "spi") wires.shift(Number(time), Number(first), Number(second));
      }
      assert.deepEqual(module.timingFindings(), [], `${name} ${bus}`);
      assert.ok(Buffer.from(module.dots()).equals(socket.dotsOf(script, 1e9)), `${name} ${bus}`);
    }
  }
});
