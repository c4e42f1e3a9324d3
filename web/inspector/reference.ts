// The controller's instructions, with bits to toggle.

import { decodeInstruction, type InstructionInfo, instructions } from "../core.ts";
import { button, element } from "../dom.ts";
import { hex } from "../format.ts";
import type { PanelBuilder } from "./panel.ts";

function entry(module: string, instruction: InstructionInfo, insert: (statement: string) => void) {
  const bytes = [...instruction.bytes];
  const meaning = element("p");
  const statement = () => `cmd ${bytes.map(hex).join(" ")}`;
  const inserter = button("", () => insert(statement()), { className: "primary" });
  const refresh = () => {
    meaning.textContent = decodeInstruction(module, Uint8Array.from(bytes))?.meaning ?? "";
    inserter.textContent = `Insert ${statement()}`;
  };

  const bitButton = (index: number, bit: number) => {
    const field = instruction.fields.find(({ byte, mask }) => byte === index && (mask >> bit) & 1);
    const show = () => {
      const value = ((bytes[index] ?? 0) >> bit) & 1;
      Object.assign(node, { textContent: String(value), ariaPressed: String(value === 1) });
    };
    const toggle = () => {
      bytes[index] = (bytes[index] ?? 0) ^ (1 << bit);
      show();
      refresh();
    };
    const name = `${field?.symbol ?? "Fixed"}, bit ${bit}`;
    const node = button("", toggle, { disabled: !field, title: name, ariaLabel: name });
    show();
    return element("span", {}, node, element("small", { ariaHidden: "true" }, field?.symbol.split(/\d/)[0] ?? ""));
  };
  const byteRow = (index: number) =>
    element("div", { className: "bits" }, ...[7, 6, 5, 4, 3, 2, 1, 0].map((bit) => bitButton(index, bit)));
  refresh();
  const summary = element("summary", {}, element("code", {}, hex(bytes[0] ?? 0)), instruction.name);
  return element(
    "details",
    {},
    summary,
    element("div", { className: "bytes" }, ...bytes.map((_, index) => byteRow(index))),
    meaning,
    inserter,
  );
}

export const referencePanel: PanelBuilder = ({ module }, { insert }) => ({
  content: element(
    "div",
    { className: "reference" },
    ...instructions(module.id).map((instruction) => entry(module.id, instruction, insert)),
  ),
});
