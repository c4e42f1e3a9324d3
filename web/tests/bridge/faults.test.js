import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { compileSketch, SKETCH } from "../../../scripts/toolchain/arduino.js";
import { assertHas, HELLO, openWith, press, shown, write } from "../page.js";
import { openWithBoard } from "./board.js";

/** Any byte that ran twice or not at all would shift the rest of the picture. */
const STRIPES = "module rex025664a\ncmd AF\nrepeat 1171 { data 00 11 22 33 44 55 FF }";

/** Checks the message, that the editor still works, and that the board can be used without a reload. */
async function recovers(board, words, repair, script = HELLO) {
  await board.page.locator('.hardware[data-state="closed"] [role="status"]', { hasText: words }).waitFor();
  await write(board.page, `${HELLO} "?"`);
  assert.equal(await shown(board.page), "Hi?");
  await write(board.page, script);
  const shifters = board.page.getByLabel("level shifters");
  if (await shifters.isVisible()) await shifters.check();
  Object.assign(board, repair);
  await board.connect();
  await press(board.page, "Send once");
  await board.shows(script);
}

async function refused(fault, words) {
  const board = await openWithBoard(HELLO);
  const repair = Object.fromEntries(Object.keys(fault).map((key) => [key, board[key]]));
  Object.assign(board, fault);
  await press(board.page, "Connect");
  await recovers(board, words, repair);
}

test("no WebSerial", async () => {
  const page = await openWith(HELLO, { init: () => delete Navigator.prototype.serial });
  await press(page, "Hardware");
  assertHas(await page.textContent(".hardware"), "This browser has no WebSerial. Use a recent Chrome");
  assert.equal(await shown(page), "Hi");
});

test("a cancelled chooser", () => refused({ isChosen: false }, "No port was chosen"));

test("a busy port", () => refused({ isBusy: true }, "Close any serial monitor"));

test("firmware that says nothing", () =>
  refused(
    { flash: compileSketch("silent", "#include <Arduino.h>\nvoid setup() {}\nvoid loop() {}") },
    "does not answer",
  ));

test("other firmware", () => {
  const echo =
    "#include <Arduino.h>\nvoid setup() { Serial.begin(500000); }\nvoid loop() { if (Serial.available()) Serial.write(Serial.read()); }";
  return refused({ flash: compileSketch("echo", echo) }, "running other firmware. Upload the bridge sketch");
});

const changed = (name, from, to) => compileSketch(name, readFileSync(SKETCH, "utf8").replace(from, to));

test("an older version", () =>
  refused({ flash: changed("older", "VERSION = 1", "VERSION = 0") }, "has version 0 of the bridge"));

test("another kind of board", () =>
  refused({ flash: changed("pico", "FAMILY = 1", "FAMILY = 2") }, "Raspberry Pi Pico"));

test("a board that resets on opening is waited for, and its module is found in mid-byte", async () => {
  const script = 'module wh1602b\nbus 6800-4\ncmd 33 32 28 0C\ndata "Hi"';
  const board = await openWithBoard(`${script}\nnibble cmd 0`);
  await board.connect();
  await press(board.page, "Send once");
  await board.idle();
  await press(board.page, "Disconnect");
  await write(board.page, script.replace("Hi", "Again"));
  board.bootMilliseconds = 2000;
  await press(board.page, "Connect");
  await board.page.getByText("Waiting for the board to start").waitFor();
  await board.idle();
  await press(board.page, "Send once");
  await board.shows(script.replace("Hi", "Again"));
});

test("a board that restarts by itself", async () => {
  const board = await openWithBoard(HELLO);
  await board.connect();
  board.reset();
  await press(board.page, "Send once");
  await recovers(board, "The board restarted");
});

test("no I2C acknowledge names the address that does answer", async () => {
  const script = (bus) => `module wh1602b\nbus ${bus}\nprint "Hi"`;
  const board = await openWithBoard(script("pcf8574"), { header: script("pcf8574 address=3F") });
  await board.connect();
  await press(board.page, "Send once");
  await recovers(board, "add address=3F to the bus line", {}, script("pcf8574 address=3F"));
});

test("under line noise every byte runs exactly once", async () => {
  const board = await openWithBoard(STRIPES);
  board.noise = 0.002;
  await board.connect();
  await press(board.page, "Send once");
  await board.fail("FramingError");
  await board.shows(STRIPES);
  assert.deepEqual([board.module.writes, board.module.resets], [7 * 1171, 1]);
  assertHas(await board.status.textContent(), "sent again");
});

test("under line noise what is read back is whole", async () => {
  const board = await openWithBoard('module wdg0151\ntext 0 0 "Noise"');
  board.noise = 0.004;
  await board.connect();
  await press(board.page, "Check against the glass");
  await board.page.getByText("All 1,024 bytes read back").waitFor({ timeout: 90_000 });
});

test("a line that is all noise", async () => {
  const board = await openWithBoard(HELLO);
  await board.connect();
  board.noise = 0.5;
  await press(board.page, "Send once");
  await recovers(board, "too noisy", { noise: 0 });
});

test("unplugging in mid-frame", async () => {
  const board = await openWithBoard(STRIPES);
  await board.connect();
  board.onWrite = () => {
    if (board.written < 3000) return;
    board.onWrite = undefined;
    board.uno.incoming.length = Math.max(0, board.uno.incoming.length - 90);
    board.fail("NetworkError");
  };
  await press(board.page, "Send once");
  await recovers(board, "was unplugged", {}, STRIPES);
});
