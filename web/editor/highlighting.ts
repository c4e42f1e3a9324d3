// Colours from Rust's own lexer, for the lines in view.

import { RangeSetBuilder } from "@codemirror/state";
import { Decoration, type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { highlight } from "../core.ts";

const LONGEST_LINE = 4000;

function colours({ state: { doc }, viewport }: EditorView) {
  const builder = new RangeSetBuilder<Decoration>();
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const line = doc.line(number);
    // Neighbours of one colour become one element, which halves the cost of a keystroke in a dump.
    const runs: [from: number, to: number, kind: string][] = [];
    for (const token of highlight(line.text.slice(0, LONGEST_LINE))) {
      const last = runs.at(-1);
      if (last?.[2] === token[2]) last[1] = token[1];
      else runs.push(token);
    }
    for (const [from, to, kind] of runs)
      builder.add(line.from + from, line.from + to, Decoration.mark({ class: `tok-${kind}` }));
  }
  return builder.finish();
}

export const highlighting = ViewPlugin.define(
  (view) => ({
    decorations: colours(view),
    update(update: ViewUpdate) {
      if (update.docChanged || update.viewportChanged) this.decorations = colours(update.view);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);
