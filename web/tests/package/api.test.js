import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Display } from "dotglass";
import { publint } from "publint";
import { root } from "../../../scripts/toolchain/shell.js";

test("a script runs from power-on, and bytes go on from it", async () => {
  const display = await Display.create("wh1604a");
  display.run('cmd 38 0C\ndata "Old text"');
  assert.deepEqual(display.run('timing exact\nwait 50ms\ncmd 38\nwait 1ms\ncmd 0C\nwait 1ms\ndata "H"'), []);
  display.command(0xc0);
  display.data([0x4f, 0x4b]);
  assert.deepEqual(
    display.text(),
    ["H", "OK", "", ""].map((row) => row.padEnd(16)),
  );
  assert.equal(display.read("status"), 0x42);
  const { width, height, levels } = display.dots();
  assert.deepEqual([width, height, [...levels.subarray(0, 5)]], [80, 32, [15, 0, 0, 0, 15]]);
});

test("findings and errors have their code and line", async () => {
  const display = await Display.create("wh1602b", { bus: "pcf8574" });
  const place = ({ code, severity, line, column }) => [code, severity, line, column];
  assert.deepEqual(display.run('cmd 33 32 28\ndata "Hi"').map(place), [["display-off", "warning", 2, 7]]);
  const errors = display.run('print "Hi"\ndta 21');
  assert.deepEqual([errors.map(place), errors[0].help], [[["syntax", "error", 2, 1]], "Did you mean `data`?"]);
  assert.equal(display.text()[0].trim(), "Hi");
});

test("a module with two chips can be driven a byte at a time", async () => {
  const display = await Display.create("wdg0151");
  display.run("noise off");
  display.command(0x3f);
  display.chip(2);
  display.data(Uint8Array.of(1));
  assert.deepEqual([display.dots().levels.indexOf(15), display.text()], [64, []]);
  display.reset();
  assert.equal(display.dots().levels.indexOf(15), -1);
});

test("bad arguments name their cause, and change nothing", async () => {
  const single = await Display.create("wo240128a");
  assert.throws(() => single.chip(1), /only one chip/);
  await assert.rejects(Display.create("wh1605"), /expected wh1604a.*found `wh1605`/);
  await assert.rejects(Display.create("WH1604A-TQI-JT#"), /field must be one of/);
  await assert.rejects(Display.create("wh1604a", { bus: "spi4" }), /no spi4 bus/);
  await assert.rejects(Display.create(), /expected a module/);
  const display = await Display.create("wh1602b");
  display.run("cmd 38 0C");
  for (const wrong of [256, -1, 1.5, "A", [65, 300], undefined])
    assert.throws(() => display.data(wrong), /expected a byte/);
  assert.equal(display.text()[0].trim(), "");
});

test("the manual's example runs", async () => {
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(`${root}/docs/javascript.md`, "utf8"));
  const module = `${code.replace('"dotglass"', JSON.stringify(`file://${root}/dist/index.js`))}\nexport { display };`;
  const { display } = await import(`data:text/javascript,${encodeURIComponent(module)}`);
  assert.equal(display.text()[1].trim(), "OK");
});

test("the element can be imported where there is no page", async () => {
  assert.equal(typeof (await import("dotglass/embed")).DotglassDisplay, "function");
});

test("publint has nothing to say", async () => {
  assert.deepEqual((await publint({ pkgDir: root, pack: "npm", strict: true })).messages, []);
});
