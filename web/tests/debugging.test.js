import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertHas,
  changedBox,
  fromMenu,
  HELLO,
  open,
  openWith,
  pixels,
  place,
  press,
  ready,
  STEPS,
  shown,
  source,
} from "./page.js";

test("a broken example goes from blank glass to text by its fix, and back by undo", async () => {
  const page = await open();
  await page.selectOption("#library", { label: "A blank glass" });
  const blank = await pixels(page);
  assertHas(await page.getAttribute("#glass", "aria-label"), "shows nothing");
  await press(page, "Switch the display on");
  assert.deepEqual([await shown(page), await page.textContent("#verdict")], ["Where is my text", "No mistakes found"]);
  assert.ok(changedBox(blank, await pixels(page)));
  await page.keyboard.press("ControlOrMeta+z");
  await ready(page);
  assert.equal(await page.textContent("#verdict"), "1 warning");
});

test("a finding links to its explanation", async () => {
  const page = await openWith(HELLO.replace("38", "30"));
  const [help] = await Promise.all([page.waitForEvent("popup"), page.click("#problems a")]);
  await help.waitForLoadState();
  assert.equal(await help.textContent(":target"), "one-line-mode");
  assert.ok(
    await help
      .locator("img")
      .evaluateAll((images) => images.length > 5 && images.every((image) => image.naturalWidth > 0)),
  );
});

test("stepping keeps the glass, the source and the registers together", async () => {
  const page = await openWith(STEPS);
  await press(page, "Registers");
  await press(page, "Back a line");
  await press(page, "Back a transfer");
  await press(page, "Back a transfer");
  assert.deepEqual([await shown(page), await page.textContent(".current-transfer")], ["a", "a"]);
  await page.keyboard.press("F10");
  assert.equal(await shown(page), "ab");
  await press(page, "Forward a transfer");
  assertHas(await page.textContent(".registers .changed"), "AC40was 02");
  await page.fill("#scrub", "6");
  assert.equal(await shown(page), "ab|c");
});

test("a dot leads to the byte that wrote it, by pointer or by keys", async () => {
  const page = await openWith(STEPS);
  await page.check("#glass-only");
  const { width, height } = await page.locator("#glass").boundingBox();
  await page.click("#glass", { position: { x: width * (10 / 66), y: height * 0.7 } });
  assertHas(await page.textContent("#caption"), "Line 5");
  assertHas(await page.textContent("#caption"), "'d'");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Enter");
  await page.keyboard.type("X");
  assert.equal(await shown(page), "aX|cd");
});

test("the RAM grid shows the address counter and what is on the glass", async () => {
  const page = await openWith(`${STEPS}\ncmd 18`);
  await press(page, "RAM");
  const ddram = page.locator(".memory").first();
  assert.deepEqual(
    [await ddram.locator(".shown").count(), await ddram.locator(".shown").first().textContent()],
    [32, "62"],
  );
  assert.equal(
    await ddram.locator(".pointer").evaluate((cell) => `${cell.parentElement.rowIndex},${cell.cellIndex}`),
    "2,3",
  );
  assert.equal(await page.locator(".memory .glyph").count(), 8);
});

test("the log of a million transfers has only the rows in view", async () => {
  const page = await openWith("module rex025664a\ndata 00*1000000");
  await press(page, "Log");
  assertHas(await page.locator(".row").last().textContent(), "1,000,000");
  await page.locator(".log").evaluate((log) => log.scrollTo(0, log.scrollHeight / 2));
  await page
    .locator(".row", { hasText: /^(499|500),/ })
    .first()
    .click();
  assert.ok(Math.abs((await place(page)) - 500_000) < 1000 && (await page.locator(".row").count()) < 30);
});

test("the waveform has a clock pulse for each bit", async () => {
  const page = await openWith("module rex025664a\nbus spi3\ncmd AF");
  await press(page, "Waveform");
  assert.deepEqual(await page.locator(".waveform text").allTextContents(), ["CS", "SCK", "SDA"]);
  assert.equal((await page.locator(".waveform path").nth(1).getAttribute("d")).match(/V/g).length, 18);
});

test("the ROM chart and the instruction reference insert bytes", async () => {
  const page = await openWith(HELLO);
  await press(page, "ROM");
  await press(page, "Insert F4 Ω");
  await press(page, "Instructions");
  await page.click("summary:has-text('Display Control')");
  await press(page, "C, bit 1");
  assertHas(await page.textContent("details[open] p"), "cursor on");
  await press(page, "Insert cmd 0E");
  assert.deepEqual([await source(page), await shown(page)], [`${HELLO}\ndata F4\ncmd 0E`, "HiΩ"]);
});

test("a scene plays with its Rust source, and its bytes open in the editor", async () => {
  const page = await open();
  await page.selectOption("#library", { label: "Bar graph" });
  assertHas(await source(page), "pub fn scene");
  await page.waitForFunction(() => Number(document.querySelector("#scrub").value) > 200);
  await press(page, "Go to the end");
  const text = await shown(page);
  await fromMenu(page, "Export", "Raw bytes");
  await press(page, "Open in the editor");
  await press(page, "Go to the end");
  assertHas(await source(page), "wait 70us");
  assert.equal(await shown(page), text);
});
