// A byte's bit fields, under the pointer.

import { hoverTooltip } from "@codemirror/view";
import type { Hover } from "../core.ts";
import { element, row } from "../dom.ts";
import type { Runner } from "../runner.ts";

/** The byte in binary, with a dot for each bit outside the mask. */
function bits(byte: number, mask: number) {
  const digit = (bit: number) => ((mask >> bit) & 1 ? (byte >> bit) & 1 : "·");
  return element("code", {}, `${[7, 6, 5, 4].map(digit).join("")} ${[3, 2, 1, 0].map(digit).join("")}`);
}

function card({ meaning, byte, fields }: Hover) {
  const rows =
    byte === undefined
      ? []
      : [
          row(bits(byte, 0xff), "", `${byte} in decimal`),
          ...fields.map((field) => row(bits(byte, field.mask), field.symbol, field.meaning)),
        ];
  return element("div", { className: "bit-fields" }, element("strong", {}, meaning), element("table", {}, ...rows));
}

export function bitFields(runner: Runner) {
  return hoverTooltip(
    (_, offset, side) => {
      const hover = runner.fresh?.session.hover(Math.max(0, side < 0 ? offset - 1 : offset));
      return hover ? { pos: hover.from, end: hover.to, create: () => ({ dom: card(hover) }) } : null;
    },
    { hideOnChange: true },
  );
}
