// The character ROM, with a button for each code.

import { romChart } from "../core.ts";
import { button, element, shape } from "../dom.ts";
import { hex } from "../format.ts";
import type { PanelBuilder } from "./panel.ts";

export function glyphPicture(rows: number[]) {
  const dots = rows.flatMap((row, y) =>
    [0, 1, 2, 3, 4].filter((x) => row & (0x10 >> x)).map((x) => `M${x} ${y}h1v1h-1z`),
  );
  return shape(
    "svg",
    { class: "glyph", viewBox: "0 0 5 8", "aria-hidden": "true" },
    shape("path", { d: dots.join("") }),
  );
}

export const romPanel: PanelBuilder = ({ summary }, { insert }) => {
  const buttons = romChart(summary.part).map(({ code, text, rows }, index) => {
    const name = `${hex(code)} ${text}`;
    return button(glyphPicture(rows), () => insert(`data ${hex(code)}`), {
      title: name,
      ariaLabel: `Insert ${name}`,
      tabIndex: index ? -1 : 0,
    });
  });
  const chart = element("div", { className: "rom" }, ...buttons);
  chart.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -16, ArrowDown: 16 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    buttons[buttons.indexOf(event.target as HTMLButtonElement) + step]?.focus();
  };
  const key = element("p", { className: "key" }, "Codes 10 to FF, sixteen to a row. Click one to insert it.");
  return { content: element("div", {}, key, chart) };
};
