// Play, pause and breakpoints.

import assert from "node:assert/strict";
import { test } from "node:test";
import { HELLO, openWith, place, press, STEPS, shown, stopClock, write } from "./page.js";

const PASSES = 'module wh1602b\ncmd 38 0C\nrepeat 3 {\ndata "A"\nwait 100ms\n}\ndata "!"';
const SLOW = 'module wh1602b\ncmd 38 0C\ndata "a"\nwait 2s\ndata "b"\nwait 2s';

const isPlaying = (page) => page.isVisible('[aria-label="Pause"]');
const clickNumber = (page, line) => page.locator(".cm-lineNumbers").getByText(String(line), { exact: true }).click();

async function openStopped(script) {
  const page = await openWith(script);
  await stopClock(page);
  return page;
}

async function playFor(page, milliseconds) {
  await press(page, "Play");
  await page.clock.runFor(milliseconds);
}

test("play stops at a breakpoint and goes on from it, and runs to the cursor", async () => {
  const page = await openWith(STEPS);
  await page.keyboard.press("F9");
  await press(page, "Play");
  await page.waitForFunction(() => document.querySelector("#scrub").value === "5");
  assert.equal(await shown(page), "ab");
  await press(page, "Play");
  await page.waitForFunction(() => document.querySelector("#glass").ariaLabel.endsWith("cd"));
  await page.locator(".cm-line").nth(2).click();
  await press(page, "Run to the cursor");
  assert.equal(await place(page), 2);
});

test("play can be slowed to a few transfers a second, and paused", async () => {
  const page = await openWith(`${HELLO}\ndata 41*1000`);
  await page.selectOption("#speed", "3 transfers/s");
  await press(page, "Play");
  await page.waitForFunction(() => Number(document.querySelector("#scrub").value) >= 2);
  await press(page, "Pause");
  assert.ok((await place(page)) < 500);
  assert.ok(await page.isVisible('[aria-label="Play"]'));
});

test("play can be paused in a wait, when no transfer is due", async () => {
  const page = await openWith(`${HELLO}\nwait 1000s\ndata "!"`);
  await press(page, "Back a transfer");
  await press(page, "Play");
  assert.ok(await page.isVisible('[aria-label="Pause"]'));
  await press(page, "Pause");
  assert.equal(await shown(page), "Hi");
});

test("play goes on from where it was paused in a wait, the last one too", async () => {
  const page = await openStopped(SLOW);
  await playFor(page, 1500);
  assert.equal(await shown(page), "a", "the text alternative follows play");
  await press(page, "Pause");
  await playFor(page, 1000);
  await press(page, "Pause");
  assert.equal(await shown(page), "ab");
  await playFor(page, 500);
  assert.equal(await place(page), 4);
});

test("an animation plays on after a half-typed line, and only it can loop", async () => {
  const page = await openStopped(SLOW);
  await playFor(page, 2500);
  await write(page, SLOW.replace('"a"', '"x'));
  assert.deepEqual([await isPlaying(page), await page.isEnabled("#loop")], [false, false]);
  await write(page, SLOW.replace('"a"', '"x"'));
  assert.deepEqual([await isPlaying(page), await page.isEnabled("#loop"), await place(page)], [true, true, 4]);
});

for (const [line, what, stops] of [
  [2, "the first line that sends", [0, 6]],
  [4, "a loop's one transfer", [2, 3, 4, 6]],
  [5, "a wait", [3, 4, 5, 6]],
  [6, "a line that does nothing", [5, 6]],
]) {
  test(`a breakpoint on ${what} stops play each time`, async () => {
    const page = await openStopped(PASSES);
    await clickNumber(page, line);
    for (const stop of stops) {
      await playFor(page, 500);
      assert.deepEqual([await place(page), await isPlaying(page)], [stop, false]);
    }
  });
}

test("a breakpoint stops every pass of a loop of one line", async () => {
  const page = await openStopped('module wh1602b\ncmd 38 0C\nrepeat 3 {\ndata "A"\n}');
  await clickNumber(page, 4);
  for (const stop of [2, 3, 4, 5]) {
    await playFor(page, 500);
    assert.equal(await place(page), stop);
  }
});

test("a breakpoint stays with its line through edits", async () => {
  const page = await openStopped(STEPS);
  await page.keyboard.press("F9");
  for (const key of ["Home", "Enter", "Enter", "Shift+ArrowUp", "Backspace"]) await page.keyboard.press(key);
  const tops = (selector) =>
    page.locator(selector).evaluateAll((all) => all.map((node) => node.getBoundingClientRect().top));
  const [[dot], lines] = [await tops(".cm-gutterElement:has(.breakpoint)"), await tops(".cm-line")];
  assert.deepEqual([lines.length, lines.findIndex((top) => Math.abs(top - dot) < 3)], [6, 5]);
});

test("a step by line takes one pass of a loop, either way", async () => {
  const page = await openWith(PASSES);
  const places = [];
  for (const key of [...Array(5).fill("Shift+F10"), ...Array(5).fill("F10")]) {
    await page.keyboard.press(key);
    places.push(await place(page));
  }
  assert.deepEqual(places, [5, 4, 3, 2, 0, 2, 3, 4, 5, 6]);
});
