import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  assertHas,
  changedBox,
  HELLO,
  laidOut,
  open,
  openWith,
  pixels,
  press,
  shown,
  source,
  spread,
  stopClock,
  write,
} from "./page.js";

/** Counts the canvas's paints, and notes the brightness of its middle pixel after each. */
function watchPaints() {
  const { putImageData } = CanvasRenderingContext2D.prototype;
  globalThis.paints = [];
  CanvasRenderingContext2D.prototype.putImageData = function (...parameters) {
    putImageData.apply(this, parameters);
    globalThis.paints.push(this.getImageData(this.canvas.width / 2, this.canvas.height / 2, 1, 1).data[0]);
  };
}

test("the part number chooses the look and the ROM, and a bad one names its field", async () => {
  const page = await openWith("module wh1604a\ncmd 38 0C\ndata B1");
  const blue = await pixels(page);
  await press(page, "Part");
  await page.selectOption('select[name="font"]', { label: "CT · English and Cyrillic" });
  assert.equal(await shown(page), "Я");
  await page.getByLabel("Part number").fill("wh1604a-tqi-jt");
  await page.keyboard.press("Enter");
  assertHas(await page.textContent(".fault"), "LCD mode");
  await write(page, "module wh1604a\ncmd 38 0C\ndata B1");
  assert.equal(await page.textContent(".fault"), "");
  await page.getByLabel("Part number").fill("wh1604a-yyh-jtk");
  await page.keyboard.press("Enter");
  assertHas(await source(page), "module WH1604A-YYH-JTK");
  await press(page, "Part");
  await page.waitForFunction((width) => document.querySelector("#glass").width === width, blue.width);
  assert.ok(changedBox(blue, await pixels(page)));
});

test("pins show their name and use, and the glass-only view has none", async () => {
  const page = await open();
  await page.locator(".pin").nth(2).hover();
  assertHas(await page.textContent("#caption"), "Pin 3, VO: Contrast");
  await page.check("#glass-only");
  assert.equal(await page.locator(".pin").count(), 0);
});

test("the backlight and the contrast voltage act on the picture", async () => {
  const page = await open();
  await page.check("#glass-only");
  assert.ok(spread(await pixels(page)) > 100);
  await page.uncheck("#backlight");
  assert.ok(spread(await pixels(page)) < 12);
  await page.check("#backlight");
  await page.fill("#volts", "2");
  assert.ok(spread(await pixels(page)) < 5);
  assert.equal(await page.textContent("#volts-value"), "2.00 V");
});

test("the canvas has one pixel for each of the screen's at any pixel ratio", async () => {
  for (const deviceScaleFactor of [1, 1.25, 2, 3]) {
    const page = await open({ deviceScaleFactor });
    const ratio = await page
      .locator("#glass")
      .evaluate((canvas) => canvas.width / canvas.getBoundingClientRect().width);
    assert.ok(Math.abs(ratio - deviceScaleFactor) < 0.001, `${ratio}`);
  }
});

test("liquid crystal passes through half-tones as it plays, unless that is switched off", async () => {
  const page = await openWith("module wo240128a\nnoise off\ncmd C8 81 72 AF\nwait 100ms\ncmd A5\nwait 800ms", {
    init: watchPaints,
  });
  await stopClock(page);
  const tones = async () => {
    await page.evaluate(() => globalThis.paints.splice(0));
    await press(page, "Play");
    await page.clock.runFor(1000);
    assert.ok(await page.isVisible('[aria-label="Play"]'), "it has played to its end");
    return new Set(await page.evaluate(() => globalThis.paints)).size;
  };
  assert.ok((await tones()) > 5);
  await page.uncheck("#smear");
  assert.ok((await tones()) <= 3);
});

test("a settled picture is not painted again, and a blinking one is", async () => {
  const page = await openWith(HELLO, { init: watchPaints });
  const count = () => page.evaluate(() => globalThis.paints.length);
  await laidOut(page);
  const settled = await count();
  await page.waitForTimeout(900);
  assert.equal(await count(), settled);
  await page.keyboard.insertText("\ncmd 0D");
  await page.waitForFunction((count) => globalThis.paints.length > count + 3, settled);
});

test("with reduced motion nothing plays by itself", async () => {
  const page = await open({ reducedMotion: "reduce" });
  await page.selectOption("#library", { label: "Big-digit clock" });
  assert.ok(await page.isVisible('[aria-label="Play"]'));
  assertHas(await shown(page), "Mon 21 Dec");
});

test("the theme follows the system until it is chosen, and is then remembered", async () => {
  const page = await open({ colorScheme: "dark" });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.notEqual(await background(), "rgb(255, 255, 255)");
  await page.click("#theme");
  await page.reload();
  assert.equal(await background(), "rgb(255, 255, 255)");
});

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 375],
]) {
  test(`at ${width} px in ${colorScheme}, nothing overflows and axe finds nothing serious`, async () => {
    const page = await openWith(HELLO.replace("38", "30"), { colorScheme, viewport: { width, height: 800 } });
    await press(page, "Back a transfer");
    for (const panel of [
      "Registers",
      "RAM",
      "Log",
      "Waveform",
      "Instructions",
      "ROM",
      "Part",
      "Hardware",
      "Draw a glyph…",
    ]) {
      await press(page, panel);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, panel);
      await assertAccessible(page);
    }
    await page.goto(new URL("web/help.html", page.url()).href);
    await assertAccessible(page);
  });
}

test("in a short window nothing overlaps, and the module stays large enough to read", async () => {
  for (const [width, height] of [
    [1024, 640],
    [932, 430],
  ]) {
    const page = await open({ viewport: { width, height } });
    await press(page, "Registers");
    await laidOut(page);
    const [glass, look, timeline] = await Promise.all(
      ["#glass", ".look", ".timeline"].map((part) => page.locator(part).boundingBox()),
    );
    assert.ok(glass.height > 150 && look.y + look.height <= timeline.y + 1, `${width} by ${height}`);
  }
});

test("Tab reaches every control, and is not trapped by the editor", async () => {
  const page = await openWith(HELLO.replace("38", "30"));
  await page.focus("#module");
  const reached = [];
  for (let presses = 0; presses < 45; presses++) {
    await page.keyboard.press("Tab");
    reached.push(
      await page.evaluate(
        () => document.activeElement.id || document.activeElement.ariaLabel || document.activeElement.textContent,
      ),
    );
  }
  for (const control of [
    "bus",
    "Export",
    "share",
    "Script",
    "Change 30 to 38",
    "glass",
    "volts",
    "Play",
    "scrub",
    "Part",
  ]) {
    assert.ok(
      reached.some((name) => name.startsWith(control)),
      control,
    );
  }
});
