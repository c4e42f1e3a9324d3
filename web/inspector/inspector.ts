// The row of buttons under the timeline, and the one panel that is open.

import { button, find } from "../dom.ts";
import type { Runner } from "../runner.ts";
import { logPanel } from "./log.ts";
import { memoryPanel } from "./memory.ts";
import type { Panel, PanelBuilder, Surroundings } from "./panel.ts";
import { partPanel } from "./part.ts";
import { referencePanel } from "./reference.ts";
import { registersPanel } from "./registers.ts";
import { romPanel } from "./rom.ts";
import { waveformPanel } from "./waveform.ts";

const PANELS: [string, PanelBuilder][] = [
  ["Registers", registersPanel],
  ["RAM", memoryPanel],
  ["Log", logPanel],
  ["Waveform", waveformPanel],
  ["Instructions", referencePanel],
  ["ROM", romPanel],
  ["Part", partPanel],
  ["Hardware", (_, { hardware }) => hardware],
];
/** During play, nobody can read faster. */
const PLAYING_INTERVAL_MILLISECONDS = 150;

export function setUpInspector(runner: Runner, surroundings: Surroundings) {
  const area = find("section", "panel");
  // It scrolls, so keys have to be able to reach it.
  area.tabIndex = 0;
  let chosen: PanelBuilder | undefined;
  let open: { panel: Panel; builder: PanelBuilder; key: string } | undefined;
  let updatedAt = 0;

  const refresh = () => {
    const loaded = runner.current;
    if (!loaded) return;
    for (const [index, [name, builder]] of PANELS.entries()) {
      const tab = tabs[index];
      if (!tab) continue;
      tab.hidden = builder === romPanel && !loaded.module.cell;
      if (tab.hidden && chosen === builder) chosen = undefined;
      tab.ariaExpanded = String(chosen === builder);
      if (chosen === builder) area.ariaLabel = name;
    }
    area.hidden = !chosen;
    if (!chosen) return;
    // The part's own panel keeps its controls, and the focus, while they change the part.
    const key = chosen === partPanel ? "" : loaded.summary.part;
    if (open?.builder !== chosen || open.key !== key) {
      open = { panel: chosen(loaded, surroundings), builder: chosen, key };
      area.replaceChildren(open.panel.content);
    }
    open.panel.update?.(loaded);
    updatedAt = performance.now();
  };

  const tabs = PANELS.map(([name, builder]) =>
    button(name, () => {
      chosen = chosen === builder ? undefined : builder;
      refresh();
    }),
  );
  find("div", "tabs").append(...tabs);
  surroundings.player.moved.listen(() => {
    if (!surroundings.player.playing || performance.now() - updatedAt > PLAYING_INTERVAL_MILLISECONDS) refresh();
  });
}
