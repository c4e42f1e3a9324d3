// The page's speed, in Chromium.

import { join } from "node:path";
import { buildCrate, buildSite } from "../products.js";
import { buildFolder, root } from "../toolchain/shell.js";

/** @param {(page: import("playwright-core").Page, url: string) => Promise<void>} measure */
async function inBrowser(measure) {
  await buildSite();
  // Only now are the packages that this needs sure to be there.
  const { openSite } = await import("../site/preview.js");
  const site = await openSite();
  try {
    await measure(await site.browser.newPage({ viewport: { width: 1440, height: 900 } }), site.url);
  } finally {
    await site.close();
  }
}

/** @param {number[]} values */
const percentiles = (values) => {
  const at = (/** @type {number} */ share) =>
    Number(values.toSorted((a, b) => a - b)[Math.floor(share * values.length)]?.toFixed(2));
  return { median: at(0.5), "95th percentile": at(0.95) };
};

/**
 * Runs in the page. Each frame changes every dot, and ends by reading a pixel back, so that no
 * drawing is left queued.
 * @param {string} url
 */
async function paintFrames(url) {
  const [ours, theirs] = [
    await import(`${url}ours/dotglass_wasm.js`),
    await import(`${url}theirs/dotglass_painting_check.js`),
  ];
  await Promise.all([ours.default(), theirs.default()]);
  const sessions = [0, 1].map((frame) => {
    const loader = new ours.Loader(
      new TextEncoder().encode(
        `cmd A0 C3 AF\nrepeat 1024 { data 01 23 45 67 89 AB CD EF }\ncmd ${frame ? "A7" : "A4"}`,
      ),
      "rex025664a",
    );
    let session;
    while (!session) session = loader.advance();
    return session;
  });
  const newCanvas = () =>
    document.body.appendChild(Object.assign(document.createElement("canvas"), { width: 1024, height: 256 }));
  const screen = new ours.Screen(newCanvas());
  screen.style(sessions[0], { glassOnly: true, backlight: true, maxWidth: 1064, maxHeight: 1064 });
  const simulator = theirs.Simulator.open();
  const plain = newCanvas().getContext("2d");
  const [copied, ready] = [newCanvas().getContext("2d"), new ImageData(1024, 256)];
  ready.data.fill(255);
  const greys = Array.from({ length: 16 }, (_, level) => `#${level.toString(16).repeat(3)}`);

  /** @type {((frame: number) => void)[]} */
  const painters = [
    (frame) => screen.paint(sessions[frame % 2]),
    (frame) => simulator.paint(frame),
    (frame) => {
      for (let dot = 0; plain && dot < 256 * 64; dot++) {
        plain.fillStyle = greys[(dot + frame) % 16] ?? "";
        plain.fillRect(4 * (dot % 256), 4 * (dot >> 8), 4, 4);
      }
    },
    () => copied?.putImageData(ready, 0, 0),
  ];
  const contexts = [...document.querySelectorAll("canvas")].map((canvas) => canvas.getContext("2d"));
  /** @type {number[][]} */
  const times = painters.map(() => []);
  for (let round = 0; round < 40; round++) {
    for (const [index, paint] of painters.entries()) {
      const start = performance.now();
      // The clock is too coarse for one frame.
      for (let frame = 0; frame < 10; frame++) {
        paint(frame);
        contexts[index]?.getImageData(0, 0, 1, 1);
      }
      times[index]?.push((performance.now() - start) / 10);
    }
  }
  return times;
}

export async function benchPainting() {
  const folders = { ours: join(root, "web", "generated"), theirs: join(buildFolder, "painting") };
  buildCrate("dotglass-painting-check", { project: join(root, "checks", "painting"), folder: folders.theirs });
  await inBrowser(async (page, url) => {
    await page.route(`${url}empty`, (route) =>
      route.fulfill({ contentType: "text/html", body: "<!doctype html><body>" }),
    );
    for (const [name, folder] of Object.entries(folders)) {
      await page.route(`${url}${name}/*`, (route) =>
        route.fulfill({ path: join(folder, route.request().url().split("/").at(-1) ?? "") }),
      );
    }
    await page.goto(`${url}empty`);
    const medians = (await page.evaluate(paintFrames, url)).map((times) => percentiles(times).median);
    const names = [
      "dotglass",
      "embedded-graphics-web-simulator",
      "fillRect for each dot",
      "putImageData of a ready frame",
    ];
    const row = (/** @type {number} */ time) => ({
      "ms a frame": time,
      "against dotglass": Number((time / (medians[0] ?? 1)).toFixed(1)),
    });
    console.table(Object.fromEntries(medians.map((time, index) => [names[index], row(time)])));
  });
}

/** Runs in the page: notes how long each keystroke takes, up to the end of all that it sets off. */
function timeKeystrokes() {
  /** @type {number[]} */
  const times = [];
  let [pressed, painted] = [0, false];
  const { putImageData } = CanvasRenderingContext2D.prototype;
  addEventListener("keydown", () => ([pressed, painted] = [performance.now(), false]), { capture: true });
  Object.assign(CanvasRenderingContext2D.prototype, {
    putImageData(/** @type {unknown[]} */ ...parameters) {
      Reflect.apply(putImageData, this, parameters);
      if (painted) return;
      painted = true;
      // Reading a size makes the browser do the layout that the frame will need.
      queueMicrotask(() => document.body.offsetHeight && times.push(performance.now() - pressed));
    },
  });
  Object.assign(globalThis, { times });
}

export async function benchKeystroke() {
  const dump = (/** @type {number} */ line) =>
    Array.from({ length: 32 }, (_, index) => ((line + index) % 256).toString(16).padStart(2, "0")).join(" ");
  /** @type {[string, string, (line: number) => string][]} */
  const scripts = [
    ["characters", "module wh1604a\ncmd 38 0C", (line) => (line % 2 ? `data "Line ${line}"` : "cmd 80")],
    ["32 bytes a line", "module rex025664a\ncmd A0 C3 AF", (line) => `data ${dump(line)}`],
    ["shapes", "module wo240128a", (line) => `line ${line % 240} 0 0 ${line % 128}`],
  ];
  await inBrowser(async (page, url) => {
    /** @type {Record<string, unknown>} */
    const rows = {};
    await page.addInitScript(timeKeystrokes);
    for (const [name, start, line] of scripts) {
      await page.goto(url);
      await page.locator(".cm-content").focus();
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(
        `${start}\n${Array.from({ length: 2000 }, (_, index) => line(index)).join("\n")}\ncmd 1`,
      );
      for (let presses = 0; presses < 120; presses++)
        await page.keyboard.press(presses % 2 ? "Backspace" : "0", { delay: 50 });
      rows[name] = percentiles(/** @type {number[]} */ (await page.evaluate("times.slice(-100)")));
    }
    console.log("Milliseconds from a key to the painted canvas and laid-out page; a 60 Hz frame is 16.7.");
    console.table(rows);

    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Performance.enable");
    const scriptTime = async () =>
      (await devtools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "ScriptDuration")?.value ??
      Number.NaN;
    await page.waitForTimeout(2000);
    const before = await scriptTime();
    await page.waitForTimeout(3000);
    console.log(`A settled picture ran ${(1000 * ((await scriptTime()) - before)).toFixed(2)} ms of script in 3 s.`);
  });
}
