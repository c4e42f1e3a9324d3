import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { SKETCH } from "../../../scripts/toolchain/arduino.js";
import { assertAccessible, assertHas, downloaded, openWith, press, shown, write } from "../page.js";
import { openWithBoard } from "./board.js";

const NARROW = 'module wh1602b\nbus 6800-4\ncmd 33 32 28 0C\ndata "Hi"';
const mirror = (board) => board.page.getByLabel("Mirror live").check();

async function mirrored(script, options) {
  const board = await openWithBoard(script, options);
  await board.connect();
  await mirror(board);
  await board.shows(script);
  return board;
}

test("connecting and editing send nothing to the module, and Send once sends once", async () => {
  const board = await openWithBoard(NARROW);
  await board.connect();
  const greeting = board.written;
  await write(board.page, `${NARROW} "!"`);
  assert.equal(board.written, greeting);
  await press(board.page, "Send once");
  await board.shows(`${NARROW} "!"`);
  await write(board.page, NARROW);
  await board.shows(`${NARROW} "!"`);
  await assertAccessible(board.page);
});

test("a shared link turns mirroring off before any of it is sent", async () => {
  const board = await mirrored(NARROW);
  const [written, link] = [board.written, deflateSync(NARROW.replace("Hi", "Link")).toString("base64url")];
  await board.page.evaluate((link) => location.assign(`#v1.${link}`), link);
  await board.page.getByText("came from a link").waitFor();
  assert.deepEqual([await shown(board.page), board.written], ["Link", written]);
});

test("a script for another bus is not sent down these wires", async () => {
  const board = await mirrored(NARROW);
  const written = board.written;
  await write(board.page, 'module rex025664a\nprint "x"');
  assertHas(await board.status.textContent(), "wired for the WH1602B on 6800-4");
  assert.equal(board.written, written);
});

test("single steps reach the glass, and an edit in mid-byte restarts it cleanly", async () => {
  const board = await mirrored(NARROW);
  for (const transfers of [11, 10, 9]) {
    await press(board.page, "Back a transfer");
    await board.shows(NARROW, transfers);
  }
  const writes = board.module.writes;
  await press(board.page, "Forward a transfer");
  await board.shows(NARROW, 10);
  assert.equal(board.module.writes, writes + 1, "a step forward needs no restart");
  await press(board.page, "Forward a transfer");
  const charted = 'module wh1602b\nbus 6800-4\nnibble cmd 3\nnibble cmd 2 8\nnibble cmd 2 8\ncmd 0C 01\ndata "Chart"';
  await write(board.page, charted);
  await board.shows(charted);
  assert.equal(board.module.text()[0].trim(), "Chart");
});

test("a write that the emulator loses is lost through a backpack too", async () => {
  const script = 'module wh1602b\nbus pcf8574\ncmd 33 32 28 0C 01\ntiming exact\ndata "ab"\nwait 3ms\ndata "ok"';
  assert.equal((await mirrored(script)).module.text()[0].trim(), "ok");
});

test("quick edits replace each other", async () => {
  const script = (count) => `module rex025664a\nbus i2c\ncmd AF\ndata FF*${count}`;
  const board = await openWithBoard(script(1));
  await board.connect();
  await mirror(board);
  for (let count = 2; count <= 12; count++) await write(board.page, script(count));
  await board.shows(script(12));
  assert.ok(
    board.module.writes < 4 * 8192,
    `${board.module.writes} bytes are written, of the 12 frames that were asked for`,
  );
});

test("a gallery scene plays on the module", async () => {
  const board = await mirrored("module wh1604a\ncmd 38");
  await board.page.selectOption(
    "#library",
    await board.page.locator('optgroup[label="Scenes in Rust"] option').first().textContent(),
  );
  await board.idle();
  assert.equal(
    board.module
      .text()
      .map((row) => row.trimEnd())
      .join("|"),
    await shown(board.page),
  );
});

test("waits are timed on the board, with progress, and can be cancelled", async () => {
  const script = 'module wh1602b\ncmd 38 0C\ndata "a"\nwait 300ms\ndata "b"\nwait 1000s\ndata "c"';
  const board = await openWithBoard(script);
  await board.connect();
  const times = [];
  const drive = board.module.drive.bind(board.module);
  board.module.drive = (time, levels) => {
    drive(time, levels);
    times[board.module.text()[0].trim().length] ??= time;
  };
  await press(board.page, "Send once");
  while (times.length < 3) await board.page.waitForTimeout(50);
  assert.ok(times[2] - times[1] >= 300e6);
  assert.ok((await board.page.getByLabel("Sending").evaluate((bar) => bar.value)) > 0.5);
  await press(board.page, "Cancel");
  await board.shows(script, 4);
  await mirror(board);
  await board.shows(script);
});

test("a check against the glass finds a wire that is shorted", async () => {
  const board = await mirrored('module wh1602b\ncmd 38 0C\ndata "BA"');
  board.wires.shorted = 1;
  await press(board.page, "Send once");
  await board.idle();
  await press(board.page, "Check against the glass");
  await board.page.getByText(/Differences: \d+ of 144 bytes/).waitFor();
  assertHas(await board.page.textContent(".comparison"), "DDRAM 014140");
  assertHas(await board.page.textContent(".comparison"), "Most differences are on DB0");
});

test("with R/W tied low, reads are left out and the page says so", async () => {
  const board = await mirrored(`${NARROW}\nread status\ncmd 80\nread data`, { reads: false });
  assertHas(await board.status.textContent(), "reads are left out");
  assert.ok(await board.page.getByRole("button", { name: "Check against the glass" }).isDisabled());
});

test("a 3.3 V part on a 5 V board is warned of before connecting, and the sketch can be saved", async () => {
  const page = await openWith("module rex025664a");
  await press(page, "Hardware");
  const [text, connect] = [await page.textContent(".hazards"), page.getByRole("button", { name: "Connect" })];
  assertHas(text, "is a 3.3 V part. A 5 V board damages it");
  assertHas(text, "needs 12 V");
  assert.ok(await connect.isDisabled());
  await page.getByRole("combobox", { name: "Board" }).selectOption("Raspberry Pi Pico");
  assert.ok(await connect.isEnabled());
  assertHas(await page.textContent(".hardware tbody"), "22 D0GP18");
  const saved = await downloaded(page, () => page.getByText("Save the sketch").click());
  assert.deepEqual(saved, { name: "dotglass_bridge.ino", bytes: readFileSync(SKETCH) });
});
