// What `editable` adds: the script, and what is wrong with it.

import { element } from "../dom.ts";
import type { Finding } from "./values.ts";

export function addEditor(area: HTMLElement, edited: (script: string) => void) {
  const field = element("textarea", { ariaLabel: "Script", spellcheck: false, wrap: "off", autocapitalize: "off" });
  const list = element("ul", { ariaLabel: "Findings", tabIndex: 0 });
  field.oninput = () => edited(field.value);
  area.replaceChildren(field, list);
  return (script: string | undefined, findings: Finding[]) => {
    if (script !== undefined && field.value !== script) field.value = script;
    const item = ({ line, severity, message, help }: Finding) =>
      element("li", {}, `Line ${line}, ${severity}: ${message} ${help}`);
    list.replaceChildren(...findings.map(item));
  };
}
