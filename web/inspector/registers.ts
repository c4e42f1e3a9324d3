import { element } from "../dom.ts";
import type { PanelBuilder } from "./panel.ts";

export const registersPanel: PanelBuilder = (_, { player }) => {
  const content = element("dl", { className: "registers" });
  return {
    content,
    update({ session }) {
      const entries = session.registers(player.previous).map(({ name, value, meaning, before }) => {
        const changed = before !== value;
        const was = changed && element("span", { className: "was" }, `was ${before}`);
        const description = element("dd", {}, element("code", {}, value), was, element("span", {}, meaning));
        return element("div", { className: changed ? "changed" : "" }, element("dt", {}, name), description);
      });
      content.replaceChildren(...entries);
    },
  };
};
