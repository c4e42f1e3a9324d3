// The controls that change how the module looks, and not what it was sent.

import { decodePart } from "./core.ts";
import { find } from "./dom.ts";
import type { Runner } from "./runner.ts";
import type { Stage } from "./stage.ts";

const THEME_KEY = "dotglass:theme";

export function setUpLook(runner: Runner, stage: Stage) {
  const [backlight, volts] = [find("input", "backlight"), find("input", "volts")];
  const [smear, glassOnly] = [find("input", "smear"), find("input", "glass-only")];
  let vop: number | undefined;

  const read = () => {
    stage.look = { backlight: backlight.checked, glassOnly: glassOnly.checked, volts: vop && volts.valueAsNumber };
    stage.smear = smear.checked;
    volts.ariaValueText = find("output", "volts-value").value = `${volts.valueAsNumber.toFixed(2)} V`;
  };
  for (const input of [backlight, volts, smear, glassOnly]) {
    input.oninput = () => {
      read();
      stage.restyle();
    };
  }
  volts.ondblclick = () => {
    volts.valueAsNumber = vop ?? 0;
    volts.dispatchEvent(new Event("input"));
  };

  runner.loaded.listen(({ module, summary }) => {
    if (module.vop !== vop && module.vop !== undefined) {
      // Few lines to a frame give a wide range of contrast, and many a narrow one.
      const spread = module.cell ? 0.6 : 0.25;
      const [min, max] = [1 - spread, 1 + spread].map((share) => (share * (module.vop ?? 0)).toFixed(2));
      Object.assign(volts, { min, max, value: module.vop.toFixed(2) });
      volts.title = `The datasheet's voltage is ${module.vop.toFixed(2)} V. Double-click to go back to it.`;
    }
    vop = module.vop;
    find("label", "volts-label").hidden = find("label", "smear-label").hidden = vop === undefined;
    find("label", "backlight-label").hidden = !decodePart(summary.part).hasBacklight;
    read();
    stage.fit();
  });
}

export function setUpTheme() {
  const root = document.documentElement;
  try {
    root.style.colorScheme = localStorage.getItem(THEME_KEY) ?? "";
  } catch {
    // Blocked storage is reported when there is work to lose.
  }
  find("button", "theme").onclick = () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    root.style.colorScheme = (root.style.colorScheme || system) === "dark" ? "light" : "dark";
    try {
      localStorage.setItem(THEME_KEY, root.style.colorScheme);
    } catch {
      // The choice then lasts as long as the page.
    }
  };
}
