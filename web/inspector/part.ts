// The part number, field by field, and the connector.

import { decodePart, type PartInfo, pins } from "../core.ts";
import { element, row, table } from "../dom.ts";
import { causeOf } from "../format.ts";
import type { PanelBuilder } from "./panel.ts";

export const partPanel: PanelBuilder = (_, { setPart }) => {
  const number = element("input", { type: "text", spellcheck: false, autocapitalize: "characters" });
  const fault = element("p", { className: "fault", role: "alert" });
  const [fields, connector] = [element("div", { className: "fields" }), element("div")];
  let shown = "";

  const choose = (text: string) => {
    try {
      setPart(decodePart(text).name);
      fault.textContent = "";
    } catch (error) {
      fault.textContent = causeOf(error);
    }
    number.ariaInvalid = String(fault.textContent !== "");
  };
  number.onchange = () => choose(number.value);

  const picker = ({ name, choices }: PartInfo["fields"][number]) => {
    const options = choices.map(({ part, label, chosen }) =>
      element("option", { value: part, selected: chosen }, label),
    );
    const select: HTMLSelectElement = element("select", { name, onchange: () => choose(select.value) }, ...options);
    return element("label", {}, element("span", {}, name), select);
  };
  return {
    content: element(
      "div",
      { className: "part" },
      element("label", {}, element("span", {}, "Part number"), number),
      fault,
      fields,
      connector,
    ),
    update({ summary }) {
      if (summary.part === shown) return;
      number.value = shown = summary.part;
      [fault.textContent, number.ariaInvalid] = ["", "false"];
      const focused = [...fields.querySelectorAll("select")].indexOf(document.activeElement as HTMLSelectElement);
      fields.replaceChildren(...decodePart(shown).fields.map(picker));
      fields.querySelectorAll("select")[focused]?.focus();
      connector.replaceChildren(
        table(
          ["Pin", "Name", "Use"],
          pins(shown).map(([pin, name, purpose]) => row(String(pin), name, purpose)),
        ),
      );
    },
  };
};
