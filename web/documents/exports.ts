// Pictures and code.

import { Gif, type Look } from "../core.ts";
import { button, element, find, openDialog } from "../dom.ts";
import type { Editor } from "../editor/editor.ts";
import { causeOf } from "../format.ts";
import { notify } from "../notices.ts";
import type { Loaded, Runner } from "../runner.ts";
import { inSlices } from "../slices.ts";
import type { Stage } from "../stage.ts";
import type { Desk } from "./desk.ts";
import { download } from "./files.ts";
import { copyButton } from "./sharing.ts";

const [PNG_WIDTH, GIF_WIDTH] = [1600, 1024];
const MOST_SHOWN = 100_000;
const FORMATS = [
  ["lcd", "Raw bytes", "lcd"],
  ["c", "C table", "c"],
  ["rust", "Rust", "rs"],
  ["vcd", "Waveform", "vcd"],
] as const;

export function setUpExports(runner: Runner, desk: Desk, editor: Editor, stage: Stage) {
  const look = (maxWidth: number): Look => ({ ...stage.look, maxWidth, maxHeight: maxWidth });
  const offer = (format: string, act: (loaded: Loaded) => void) => {
    find("button", `export-${format}`).onclick = () => {
      try {
        if (runner.fresh) act(runner.fresh);
        else notify("The script is still running. Try again when it is done.");
      } catch (error) {
        notify(`This cannot be exported: ${causeOf(error)}.`, { problem: true });
      }
    };
  };

  offer("png", ({ session }) => download(desk.name, "png", session.png(look(PNG_WIDTH))));
  offer("gif", ({ session }) => makeGif(new Gif(session, look(GIF_WIDTH), stage.smear), desk.name));
  for (const [format, title, ending] of FORMATS) {
    offer(format, ({ session }) => {
      const code = format === "rust" && !editor.holdsScript ? editor.text : session.convert(format);
      const value = code.length > MOST_SHOWN ? `${code.slice(0, MOST_SHOWN)}\n… copy or save it for the rest` : code;
      const field = element("textarea", { value, readOnly: true, rows: 18, wrap: "off", ariaLabel: title });
      const edit = () => {
        dialog.close();
        desk.create(`${desk.name} (bytes)`, code);
      };
      const buttons = [button("Save", () => download(desk.name, ending, code)), copyButton(code, field)];
      const dialog = openDialog(
        title,
        [field],
        format === "lcd" ? [button("Open in the editor", edit), ...buttons] : buttons,
      );
      field.setSelectionRange(0, 0);
      field.scrollTop = 0;
    });
  }
}

function makeGif(gif: Gif, name: string) {
  const progress = element("progress", { value: 0, ariaLabel: "Making the GIF" });
  const dialog = openDialog("Making the GIF", [progress]);
  let finished = false;
  const finish = () => {
    finished = true;
    if (gif.isCutShort()) notify("The GIF stops after a minute of motion, before the script does.");
    download(name, "gif", gif.finish());
    dialog.close();
  };
  const report = () => {
    progress.value = gif.progress();
  };
  const cancel = inSlices(() => (gif.advance() ? undefined : true), finish, report);
  dialog.addEventListener("close", () => {
    cancel();
    if (!finished) gif.free();
  });
}
