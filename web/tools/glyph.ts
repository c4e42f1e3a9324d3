// Drawing a custom character.

import { button, element, openDialog } from "../dom.ts";
import { hex } from "../format.ts";
import type { Loaded } from "../runner.ts";

/** The statements are to go after `line`. */
export function openGlyphEditor({ session, module }: Loaded, line: number, insert: (statements: string) => void) {
  const [width, height] = module.cell ?? [0, 0];
  const cgram = session.memories().find(({ name }) => name === "CGRAM");
  /** A slot that nothing has written holds noise, which is no place to start from. */
  const loaded = Array.from({ length: 8 }, (_, slot) =>
    Array.from({ length: height }, (_, y) => {
      const index = slot * height + y;
      return session.writerOfCell(cgram?.cells[index] ?? 0) ? (cgram?.bytes[index] ?? 0) & 0x1f : 0;
    }),
  );
  const slot = element("select", {}, ...loaded.map((_, index) => element("option", {}, String(index))));
  const form = element("select", {}, element("option", {}, "Raw bytes"), element("option", {}, "Driver statements"));
  const preview = element("pre");
  const rows = () => loaded[slot.selectedIndex] ?? [];
  const statements = () => {
    const [bytes, number] = [rows().map(hex).join(" "), slot.selectedIndex];
    return form.selectedIndex === 0
      ? session.glyphAsBytes(number, Uint8Array.from(rows()), line)
      : `glyph ${number} ${bytes}\nprint ${hex(number)}`;
  };

  const mask = (index: number) => 1 << (width - 1 - (index % width));
  const isOn = (index: number) => ((rows()[Math.floor(index / width)] ?? 0) & mask(index)) !== 0;
  const refresh = () => {
    for (const [index, dot] of dots.entries()) dot.ariaPressed = String(isOn(index));
    preview.textContent = statements();
  };
  const set = (index: number, on: boolean) => {
    const y = Math.floor(index / width);
    if (on !== isOn(index)) rows()[y] = (rows()[y] ?? 0) ^ mask(index);
    refresh();
  };

  let painting = false;
  const dots = Array.from({ length: width * height }, (_, index) => {
    const dot = element("button", {
      type: "button",
      ariaLabel: `Row ${Math.floor(index / width)}, column ${index % width}`,
    });
    dot.onpointerdown = ({ pointerId }) => {
      // A touch would otherwise stay with the first dot.
      dot.releasePointerCapture(pointerId);
      painting = !isOn(index);
      set(index, painting);
    };
    dot.onpointerenter = ({ buttons }) => buttons === 1 && set(index, painting);
    dot.onclick = ({ detail }) => detail === 0 && set(index, !isOn(index));
    dot.onkeydown = ({ key }) =>
      dots[index + ({ ArrowLeft: -1, ArrowRight: 1, ArrowUp: -width, ArrowDown: width }[key] ?? 0)]?.focus();
    return dot;
  });
  slot.onchange = form.onchange = refresh;
  refresh();

  const settings = element(
    "div",
    { className: "settings" },
    element("label", {}, "Slot ", slot),
    element("label", {}, "As ", form),
    preview,
  );
  const accept = () => {
    const text = statements();
    dialog.close();
    insert(text);
  };
  const body = element("div", { className: "glyph-editor" }, element("div", { className: "dots" }, ...dots), settings);
  const dialog = openDialog("Draw a glyph", [body], [button("Insert", accept, { className: "primary" })]);
}
