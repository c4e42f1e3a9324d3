// A user's program on the npm package's API.

import { Display } from "dotglass";
import { corner } from "./picture.js";

/**
 * The finding with a code. Its prose may be reworded, so only the types of that are kept.
 * @param {import("dotglass").Finding[]} findings
 * @param {string} wanted
 */
function found(findings, wanted) {
  const finding = findings.find(({ code }) => code === wanted);
  if (!finding) return null;
  /** @type {{ code: string, severity: "error" | "warning" | "note", message: string, help: string, line: number, column: number }} */
  const { code, severity, message, help, line, column } = finding;
  return { code, severity, line, column, message: typeof message, help: typeof help };
}

/** @param {() => unknown} act */
async function thrownBy(act) {
  try {
    await act();
    return "nothing";
  } catch (error) {
    return error instanceof Error ? error.name : typeof error;
  }
}

export async function run() {
  /** @type {Record<string, unknown>} */
  const seen = {};

  /** @type {Display} */
  const lcd = await Display.create("wh1604a");
  lcd.run('print "An older script"');
  seen["a sound script"] = lcd.run('cmd 38 0C\ndata "Hi"');
  /** @type {import("dotglass").Bytes[]} */
  const forms = [0x41, [0x42, 0x43], Uint8Array.of(0x44), new Set([0x45]), [0x46].values()];
  lcd.command(0xc0);
  for (const bytes of forms) lcd.data(bytes);
  /** @type {string[]} */
  const rows = lcd.text();
  seen.text = rows;
  seen.dots = corner(lcd.dots(), 12, 8);
  /** @type {number} */
  const status = lcd.read("status");
  lcd.command([0x81]);
  seen.reads = [status, lcd.read("data")];
  seen["a finding"] = found(lcd.run('cmd 38\ndata "Hi"'), "display-off");
  seen["an error"] = found(lcd.run('print "Hi"\ndta 21\nprint "!"'), "syntax");
  seen["text before the error"] = lcd.text();

  const russian = await Display.create("WH1601L-YGH-CT", { bus: "6800-4" });
  russian.run('module wh2004a\nbus 6800-8\ncmd 33 32 28 0C\ndata "Да"\nnibble data 2 1');
  seen["a part number and a bus override the script's"] = russian.text();

  const halves = await Display.create("wdg0151", {});
  halves.run("noise off\ncmd 3F");
  for (const which of /** @type {const} */ ([1, 2, "both", "none"])) {
    halves.chip(which);
    halves.data(which === "both" ? 2 : 1);
  }
  seen.halves = [halves.text(), corner(halves.dots(), 68, 2)];
  halves.reset();
  seen["after a reset"] = corner(halves.dots(), 4, 2);

  const oled = await Display.create("rex025664a", { bus: "i2c" });
  oled.run("grey 6\nline 0 0 5 2");
  seen.greys = corner(oled.dots());
  seen["a bus that cannot read"] = oled.read("status");

  seen.throws = {
    "no such module": await thrownBy(() => Display.create("no such module")),
    "no such bus": await thrownBy(() => Display.create("wdg0151", { bus: "i2c" })),
    "one chip": await thrownBy(() => lcd.chip(1)),
    "no byte": await thrownBy(() => lcd.data(256)),
  };
  seen["the element, with no page"] = typeof (await import("dotglass/embed")).DotglassDisplay;
  return seen;
}
