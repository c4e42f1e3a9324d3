// A user's program on the elements of element.html.

import { corner } from "./picture.js";

/** @import { DotglassDisplay } from "dotglass/embed" */

const EVENTS = ["load", "error", "play", "pause", "ended", "input"];

/** @param {string} id */
async function ready(id) {
  const display = [...document.querySelectorAll("dotglass-display")].find((display) => display.id === id);
  if (!display) throw new Error(`there is no element ${id}`);
  await display.ready;
  return display;
}

/** @type {(display: DotglassDisplay, name: string) => HTMLElement} */
function part(display, name) {
  const found = display.shadowRoot?.querySelector(`[part~="${name}"]`);
  if (!(found instanceof HTMLElement)) throw new Error(`there is no part ${name}`);
  return found;
}

/** @type {(display: DotglassDisplay, type: string) => Promise<Event>} */
function next(display, type) {
  return new Promise((resolve, reject) => {
    display.addEventListener(type, resolve, { once: true });
    setTimeout(() => reject(new Error(`no ${type} event came`)), 30_000);
  });
}

/** @param {DotglassDisplay} display */
function eventsOf(display) {
  /** @type {string[]} */
  const events = [];
  for (const type of EVENTS) display.addEventListener(type, () => events.push(type));
  return events;
}

/** @param {DotglassDisplay} display */
function properties(display) {
  /** @type {string[]} */
  const texts = [display.src, display.module, display.partNumber, display.bus, display.playground];
  /** @type {boolean[]} */
  const flags = [display.glassOnly, display.autoplay, display.loop, display.controls, display.editable];
  return `${JSON.stringify(texts)} ${flags.join(" ")}`;
}

/** @param {DotglassDisplay} display */
function linkOf(display) {
  const link = part(display, "link");
  return link instanceof HTMLAnchorElement && link.checkVisibility() ? link.pathname : null;
}

async function attributes() {
  /** @type {Record<string, unknown>} */
  const seen = {};
  for (const { id } of document.querySelectorAll("dotglass-display")) {
    const display = await ready(id);
    const parts = ["canvas", "error", "controls", "editor"].filter((name) => part(display, name).checkVisibility());
    seen[id] = { properties: properties(display), parts: parts.join(" ") };
  }
  for (const id of ["inline", "template", "file", "overrides"]) seen[`text of ${id}`] = (await ready(id)).text();
  const [inline, glass, template] = [await ready("inline"), await ready("glass"), await ready("template")];
  seen["script of template"] = template.script;
  seen["dots of drawing"] = corner((await ready("drawing")).dots());
  seen["glass-only is less tall"] = glass.offsetHeight < inline.offsetHeight;
  seen.links = [linkOf(inline)?.endsWith("/dist/index.html"), linkOf(template), linkOf(glass)];
  seen["styled parts"] = ["canvas", "link", "error", "controls", "editor"].map((name) =>
    getComputedStyle(part(inline, name)).getPropertyValue("--part"),
  );
  return seen;
}

async function scripting() {
  /** @type {DotglassDisplay} */
  const display = document.createElement("dotglass-display");
  display.src = "../scripts/wh1604a.lcd";
  display.module = "wh2004a";
  display.partNumber = "WH1602B-YYH-JT";
  display.bus = "pcf8574";
  display.playground = "/elsewhere/";
  display.glassOnly = true;
  display.autoplay = true;
  display.loop = true;
  display.controls = true;
  display.editable = true;
  const reflected = [...display.attributes].map(({ name, value }) => `${name}=${value}`);
  display.autoplay = false;
  display.script = 'print "set"';
  const events = eventsOf(display);
  document.body.append(display);
  await display.ready;
  display.command(0xc0);
  display.data([0x4f, 0x4b]);
  /** @type {string[]} */
  const written = display.text();

  const failure = next(display, "error");
  display.script = "dta 21";
  const event = await failure;
  const detail = event instanceof CustomEvent ? typeof event.detail : null;
  const showsError = part(display, "error").checkVisibility();

  const halves = await ready("halves");
  for (const which of /** @type {const} */ ([1, 2, "both", "none"])) {
    halves.chip(which);
    halves.data(which === "both" ? 2 : 1);
  }
  return { reflected, written, events, detail, showsError, halves: corner(halves.dots(), 68, 2) };
}

async function playing() {
  const display = await ready("timed");
  const events = eventsOf(display);
  /** @type {() => [number, number, boolean, string | undefined]} */
  const state = () => [
    Math.round(display.currentTime),
    Math.round(display.duration),
    display.paused,
    display.text()[0],
  ];
  const loaded = state();
  display.currentTime = 5;
  const sought = state();
  /** @type {Promise<void>} */
  const started = display.play();
  const pausedAfterPlay = display.paused;
  display.pause();
  await started;
  const pausedAfterPause = display.paused;
  display.currentTime = display.duration - 0.01;
  const ended = next(display, "ended");
  await display.play();
  await ended;
  return { loaded, sought, pausedAfterPlay, pausedAfterPause, ended: state(), events };
}

async function looping() {
  const display = await ready("looping");
  // Its time goes back only when it starts again.
  for (let before = -1; !display.paused && display.currentTime >= before; ) {
    before = display.currentTime;
    await new Promise(requestAnimationFrame);
  }
  const pausedAfterOnePass = display.paused;
  display.pause();
  return { pausedAfterOnePass };
}

/** @param {(text: string) => Promise<void>} type replaces the text in the editable element's field */
async function editing(type) {
  const display = await ready("editable");
  const events = eventsOf(display);
  await type('print "after"');
  await display.ready;
  return { script: display.script, text: display.text(), events: [...new Set(events)] };
}

/** @param {(text: string) => Promise<void>} type */
export async function run(type) {
  await customElements.whenDefined("dotglass-display");
  return {
    attributes: await attributes(),
    looping: await looping(),
    playing: await playing(),
    scripting: await scripting(),
    editing: await editing(type),
  };
}
