// The current transfer on the wires.

import type { Wave } from "../core.ts";
import { element, shape } from "../dom.ts";
import { duration, hex } from "../format.ts";
import type { PanelBuilder } from "./panel.ts";

const [WIDTH, LEFT, ROW, HIGH] = [620, 64, 32, 18];
/** The levels from before and after the transfer show for this long. */
const MARGIN = 16;

function trace({ name, isBus, changes }: Wave["signals"][number], index: number, total: number) {
  const top = 6 + index * ROW;
  const x = (time: number) => LEFT + MARGIN + (time / total) * (WIDTH - LEFT - 2 * MARGIN);
  const y = (level: number) => top + (level ? 0 : HIGH);
  const label = shape("text", { x: 0, y: top + HIGH - 4 }, name);
  const [[, start] = [0, 0], ...later] = changes;
  if (!isBus) {
    const edges = later.map(([time, level]) => `H${x(time)}V${y(level)}`).join("");
    return [label, shape("path", { d: `M${LEFT} ${y(start)}${edges}H${WIDTH}` })];
  }
  const outline = `M${LEFT} ${top + HIGH / 2}l6 ${-HIGH / 2}H${WIDTH - 7}l6 ${HIGH / 2}l-6 ${HIGH / 2}H${LEFT + 6}z`;
  return [
    label,
    shape("path", { d: outline }),
    shape("text", { x: (LEFT + WIDTH) / 2, y: top + HIGH - 4 }, hex(start)),
  ];
}

export const waveformPanel: PanelBuilder = () => {
  const content = element("div", { className: "waveform" });
  return {
    content,
    update({ session }) {
      const [wave, done] = [session.waveform(), session.current()];
      if (!wave || !done)
        return content.replaceChildren(element("p", {}, "Step to a transfer to see it on the wires."));
      const caption = `${done.action} takes ${duration(wave.duration)}, as an ideal host would send it.`;
      const box = {
        viewBox: `0 0 ${WIDTH} ${wave.signals.length * ROW}`,
        role: "img",
        "aria-label": `The waveform of ${done.action}`,
      };
      const traces = wave.signals.flatMap((signal, index) => trace(signal, index, wave.duration));
      content.replaceChildren(element("p", {}, caption), shape("svg", box, ...traces));
    },
  };
};
