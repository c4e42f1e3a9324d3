// A gutter of lines at which play stops.

import {
  type ChangeSet,
  type EditorState,
  MapMode,
  RangeSet,
  StateEffect,
  StateField,
  type Text,
} from "@codemirror/state";
import { type BlockInfo, type EditorView, GutterMarker, gutter, keymap, lineNumbers } from "@codemirror/view";
import { element } from "../dom.ts";

class Dot extends GutterMarker {
  override toDOM() {
    return element("span", { className: "breakpoint" });
  }
}

const dot = new Dot();
const toggled = StateEffect.define<number>();

/** A mark goes with the first character of its line, and is lost only with that. */
function moved(marks: RangeSet<GutterMarker>, changes: ChangeSet, doc: Text) {
  const starts = new Set<number>();
  marks.between(0, changes.length, (from) => {
    const to = changes.mapPos(from, 1, MapMode.TrackAfter);
    if (to !== null) starts.add(doc.lineAt(to).from);
  });
  return RangeSet.of([...starts].map((from) => dot.range(from)));
}

const marks = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(old, { changes, docChanged, effects, state }) {
    let set = docChanged && old.size > 0 ? moved(old, changes, state.doc) : old;
    for (const effect of effects) {
      if (!effect.is(toggled)) continue;
      const line = state.doc.lineAt(effect.value);
      const without = set.update({ filter: (from) => from < line.from || from > line.to });
      set = without.size < set.size ? without : set.update({ add: [dot.range(line.from)] });
    }
    return set;
  },
});

function toggle(view: EditorView, offset: number) {
  view.dispatch({ effects: toggled.of(offset) });
  return true;
}

const domEventHandlers = { mousedown: (view: EditorView, line: BlockInfo) => toggle(view, line.from) };

export const breakpoints = [
  marks,
  gutter({
    class: "breakpoints",
    renderEmptyElements: true,
    markers: (view) => view.state.field(marks),
    domEventHandlers,
  }),
  lineNumbers({ domEventHandlers }),
  keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
];

export function breakpointLines(state: EditorState) {
  const lines: number[] = [];
  state.field(marks, false)?.between(0, state.doc.length, (from) => void lines.push(state.doc.lineAt(from).number));
  return lines;
}
