// The source of the transfer that the timeline has just done.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Range } from "../core.ts";

export const setCurrentTransfer = StateEffect.define<Range | undefined>();

export const currentTransfer = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { changes, effects, state }) {
    const effect = effects.findLast((effect) => effect.is(setCurrentTransfer));
    if (!effect) return old.map(changes);
    const range: Range | undefined = effect.value;
    if (!range || range.from === range.to) return Decoration.none;
    const line = Decoration.line({ class: "current-line" }).range(state.doc.lineAt(range.to).from);
    return Decoration.set([line, Decoration.mark({ class: "current-transfer" }).range(range.from, range.to)], true);
  },
  provide: (field) => EditorView.decorations.from(field),
});
