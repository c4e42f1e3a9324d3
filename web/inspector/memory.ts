// RAM as grids. They are built once, and only the cells that change are touched.

import type { MemoryInfo, Session } from "../core.ts";
import { element } from "../dom.ts";
import { hex } from "../format.ts";
import type { PanelBuilder } from "./panel.ts";
import { glyphPicture } from "./rom.ts";

function grid(memory: MemoryInfo, hasGlyphs: boolean) {
  const columns = memory.cells.length / memory.rows.length;
  const cells = memory.cells.map(() => element("td"));
  const labels = memory.rows.map(() => element("th", { scope: "row" }));
  const heading = (column: number) => element("th", { scope: "col" }, hex(column));
  const table = element(
    "table",
    { className: "memory" },
    element("caption", {}, memory.name),
    element("tr", {}, element("td"), ...Array.from({ length: columns }, (_, column) => heading(column))),
    ...labels.map((label, row) => element("tr", {}, label, ...cells.slice(row * columns, (row + 1) * columns))),
  );
  let shown: MemoryInfo | undefined;

  const update = (now: MemoryInfo) => {
    for (const [row, label] of labels.entries()) {
      const glyph = hasGlyphs ? [glyphPicture(now.bytes.slice(row * columns, (row + 1) * columns))] : [];
      label.replaceChildren(now.rows[row] ?? "", ...glyph);
    }
    for (const [index, cell] of cells.entries()) {
      const byte = now.bytes[index] ?? 0;
      if (shown?.bytes[index] !== byte) cell.textContent = hex(byte);
      const className = `${now.onGlass[index] ? "shown" : ""} ${now.pointers.includes(now.cells[index] ?? -1) ? "pointer" : ""}`;
      if (cell.className !== className) cell.className = className;
    }
    shown = now;
  };
  const cellAt = (target: EventTarget | null) => shown?.cells[cells.indexOf(target as HTMLTableCellElement)];
  return { table, update, cellAt };
}

export const memoryPanel: PanelBuilder = (loaded, { showWriter }) => {
  let session: Session = loaded.session;
  const grids = session.memories().map((memory) => grid(memory, memory.name === "CGRAM"));
  for (const { table, cellAt } of grids) {
    table.onclick = ({ target }) => {
      const cell = cellAt(target);
      if (cell !== undefined) showWriter(session.writerOfCell(cell));
    };
    table.onpointerover = ({ target }) => {
      const cell = cellAt(target);
      table.title = cell === undefined ? "" : session.nameCell(cell);
    };
  }
  const key = element(
    "p",
    { className: "key" },
    element("span", { className: "shown" }, "on the glass"),
    element("span", { className: "pointer" }, "address counter"),
    "Click a byte to find what wrote it.",
  );
  return {
    content: element("div", {}, key, ...grids.map(({ table }) => table)),
    update(now) {
      session = now.session;
      for (const [index, memory] of session.memories().entries()) grids[index]?.update(memory);
    },
  };
};
