// Exports, the glyph editor and image import.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertHas, downloaded, drop, fromMenu, HELLO, openWith, pixels, press, STEPS, shown, source } from "./page.js";

test("the PNG has the very pixels of the canvas", async () => {
  const page = await openWith(HELLO, { viewport: { width: 3120, height: 1300 } });
  const { bytes } = await downloaded(page, () => fromMenu(page, "Export", "Picture (PNG)"));
  const canvas = await pixels(page);
  await page.evaluate(
    async (bytes) => {
      const glass = document.querySelector("#glass");
      const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
      Object.assign(glass, { width: image.width, height: image.height }).getContext("2d").drawImage(image, 0, 0);
    },
    [...bytes],
  );
  const file = await pixels(page);
  assert.equal(file.width, canvas.width);
  assert.ok(file.grey.filter((grey, at) => Math.abs(grey - canvas.grey[at]) > 8).length < 100);
});

test("a GIF is animated, and a long one shows progress and can be cancelled", async () => {
  const page = await openWith(`${HELLO}\nwait 1s\ndata "!"`);
  const { name, bytes } = await downloaded(page, () => fromMenu(page, "Export", "Animation (GIF)"));
  const frames = await page.evaluate(
    async (bytes) => {
      const decoder = new ImageDecoder({ data: Uint8Array.from(bytes), type: "image/gif" });
      await decoder.tracks.ready;
      return decoder.tracks.selectedTrack.frameCount;
    },
    [...bytes],
  );
  assert.ok(name.endsWith(".gif") && frames > 5, `${frames}`);

  await page.locator(".cm-content").focus();
  await page.keyboard.insertText("\nrepeat 9000 { 18\nwait 50ms }");
  await fromMenu(page, "Export", "Animation (GIF)");
  await page.waitForFunction(() => document.querySelector("dialog progress").value > 0);
  await page.keyboard.press("Escape");
  await page.waitForSelector("dialog", { state: "detached" });
});

test("a script exports as Rust and as C", async () => {
  const page = await openWith("module wdg0151\ncircle 1 2 30");
  await fromMenu(page, "Export", "Rust");
  assertHas(await page.inputValue("dialog textarea"), "Circle::new(Point::new(1, 2), 30)");
  await press(page, "Close");
  await fromMenu(page, "Export", "C table");
  assertHas((await downloaded(page, () => press(page, "Save"))).bytes.toString(), "void lcd_play(void)");
});

test("the glyph editor writes statements that show the glyph", async () => {
  const page = await openWith(HELLO);
  await press(page, "Draw a glyph…");
  await page.getByLabel("Slot").selectOption("2");
  await press(page, "Row 0, column 0");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Space");
  await press(page, "Insert");
  assertHas(await source(page), "data 10 08 00 00 00 00 00 00");
  assert.deepEqual([await shown(page), await page.textContent("#verdict")], ["Hi₂", "No mistakes found"]);
});

test("a glyph goes where the cursor is, and never above the header", async () => {
  const page = await openWith(`# Title\n${STEPS}`);
  const insertAt = async (line) => {
    await page.locator(".cm-line").nth(line).click();
    await press(page, "Draw a glyph…");
    await press(page, "Insert");
  };
  await insertAt(3);
  assert.equal(await shown(page), "ab₀|cd");
  await insertAt(0);
  assertHas(await source(page), "# Title\nmodule wh1602b\ncmd 40");
});

/** Sixteen greys from left to right. */
const RAMP = Buffer.from(
  `<svg xmlns="http://www.w3.org/2000/svg" width="16" height="8" shape-rendering="crispEdges">${Array.from(
    { length: 16 },
    (_, level) => `<rect x="${level}" width="1" height="8" fill="#${level.toString(16).repeat(3)}"/>`,
  ).join("")}</svg>`,
);

test("an image keeps its sixteen greys on the OLED", async () => {
  const page = await openWith("module rex025664a\n");
  await drop(page, "ramp.svg", "image/svg+xml", RAMP);
  await press(page, "Insert");
  assertHas(await source(page), "image 120 28 16 01 23 45 67 89 AB CD EF");
});

test("an image is thresholded, dithered or scaled on monochrome glass", async () => {
  const page = await openWith("module wdg0151\n");
  const imported = async (choose) => {
    await drop(page, "ramp.svg", "image/svg+xml", RAMP);
    await choose();
    await press(page, "Insert");
    const text = await source(page);
    await page.locator(".cm-content").press("ControlOrMeta+z");
    return text;
  };
  assertHas(await imported(() => page.getByLabel("Threshold").fill("200")), "image 56 28 16 00 0F 00 0F");
  assert.ok(new Set((await imported(() => page.getByLabel("Dither").check())).split(" ")).size > 10);
  assertHas(await imported(() => page.getByLabel("Size").selectOption("Fit the glass")), "image 0 8 128 00*8 FF*8");
  await drop(page, "broken.png", "image/png", Buffer.from("no picture"));
  assertHas(await page.textContent(".notice"), "broken.png is not an image");
});
