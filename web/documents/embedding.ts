// The Embed dialog.

import { button, element, find, openDialog } from "../dom.ts";
import type { Editor } from "../editor/editor.ts";
import type { Runner } from "../runner.ts";
import type { Desk } from "./desk.ts";
import { download, fileName } from "./files.ts";
import { toFragment } from "./link.ts";
import { copyButton, standalone } from "./sharing.ts";
import { snippets } from "./snippets.ts";

const IMAGE_WIDTH = 1200;
const SWITCHES = {
  "glass-only": "Glass only",
  autoplay: "Autoplay",
  loop: "Loop",
  controls: "Controls",
  editable: "Editable",
};

export function setUpEmbedding(runner: Runner, desk: Desk, editor: Editor) {
  find("button", "embed").onclick = async () => {
    if (!runner.current) return;
    const { session } = runner.current;
    const [script, description, name] = [standalone(runner.current, editor), session.describe(), desk.name];
    // Both now, as the session may be gone by the time that one is chosen.
    const pictures = [false, true].map((glassOnly) =>
      session.png({ glassOnly, backlight: true, maxWidth: IMAGE_WIDTH, maxHeight: IMAGE_WIDTH }),
    );
    const [fragment, base] = [await toFragment(script), new URL(".", location.href)];
    const boxes = Object.keys(SWITCHES).map((value) => element("input", { type: "checkbox", value }));
    const picture = () => pictures[Number(boxes[0]?.checked)] ?? new Uint8Array();
    const list = element("div", { className: "snippets" });

    const refresh = () => {
      // A PNG's size is at these places in its header.
      const [width = 1, height = 1] = [16, 20].map((offset) => new DataView(picture().buffer).getUint32(offset));
      const switches = boxes.filter(({ checked }) => checked).map(({ value }) => value);
      const made = snippets({
        script,
        fragment,
        base,
        switches,
        image: { file: fileName(name, "png"), description, width, height },
      });
      list.replaceChildren(
        ...Object.entries(made).flatMap(([title, value]) => {
          const field = element("textarea", {
            value,
            readOnly: true,
            wrap: "off",
            rows: title === "Element" ? 6 : 2,
            ariaLabel: title,
          });
          return [element("h3", {}, title), copyButton(value, field), field];
        }),
      );
    };
    refresh();
    const labels = Object.values(SWITCHES).map((label, index) => element("label", {}, boxes[index], ` ${label}`));
    const isLocal = /^(localhost|127\.|\[::1\])/.test(location.hostname);
    const note = `The element and the Markdown need the picture beside your page.${isLocal ? " These addresses work only on this computer: put the built site on a host, and embed from there." : ""}`;
    openDialog(
      "Embed",
      [element("div", { className: "settings", onchange: refresh }, ...labels), list, element("p", {}, note)],
      [button("Save the picture", () => download(name, "png", picture()))],
    );
  };
}
