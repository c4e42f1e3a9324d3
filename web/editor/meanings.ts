// What each line does, beside it. The cursor's line is also spelt out under the editor.

import { StateEffect } from "@codemirror/state";
import { Decoration, type DecorationSet, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { find } from "../dom.ts";
import type { Runner } from "../runner.ts";

export const sessionChanged = StateEffect.define<null>();

export function meanings(runner: Runner) {
  return ViewPlugin.define(
    () => ({
      decorations: Decoration.none as DecorationSet,
      update({ view, state, changes, docChanged, viewportChanged, selectionSet, transactions }: ViewUpdate) {
        const session = docChanged ? undefined : runner.fresh?.session;
        const changed = transactions.some(({ effects }) => effects.some((effect) => effect.is(sessionChanged)));
        const numberAt = (offset: number) => state.doc.lineAt(offset).number;
        this.decorations = this.decorations.map(changes);
        if (session && (changed || selectionSet)) {
          const line = numberAt(state.selection.main.head);
          find("p", "line-meaning").textContent = session.meanings(line, line)[0]?.[1] ?? "";
        }
        if (!session || !(changed || viewportChanged)) return;
        const beside = ([number, meaning]: [number, string]) => {
          const line = state.doc.line(number);
          return Decoration.line({ attributes: { "data-meaning": meaning, style: `--length: ${line.length}` } }).range(
            line.from,
          );
        };
        this.decorations = Decoration.set(
          session.meanings(numberAt(view.viewport.from), numberAt(view.viewport.to)).map(beside),
        );
      },
    }),
    { decorations: (plugin) => plugin.decorations },
  );
}
