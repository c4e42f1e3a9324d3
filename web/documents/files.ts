// New, open, drop, save, rename and delete.

import { decodeFile, needsImport, sourceLimit } from "../core.ts";
import { button, element, find, openDialog } from "../dom.ts";
import type { Editor } from "../editor/editor.ts";
import { causeOf } from "../format.ts";
import type { Importer } from "../import/importer.ts";
import { notify } from "../notices.ts";
import type { Desk } from "./desk.ts";

/** How long a download has to start. */
const KEPT_MILLISECONDS = 60_000;
/** Enough of a file to tell what it is. */
const HEAD_SIZE = 65_536;

export function fileName(name: string, ending: string) {
  const stem = name
    .replace(/\.\w{1,4}$/, "")
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
  return `${stem || "dotglass"}.${ending}`;
}

export function download(name: string, ending: string, contents: string | Uint8Array) {
  const href = URL.createObjectURL(new Blob([contents as BlobPart]));
  element("a", { href, download: fileName(name, ending) }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MILLISECONDS);
}

export function chooseFile(accept: string, use: (file: File) => void) {
  const input = element("input", { type: "file", accept });
  input.onchange = () => {
    for (const file of input.files ?? []) use(file);
  };
  input.click();
}

function askForName(desk: Desk) {
  const name = element("input", { type: "text", value: desk.name, maxLength: 100 });
  const accept = (event?: Event) => {
    event?.preventDefault();
    dialog.close();
    if (name.value.trim()) desk.rename(name.value.trim());
  };
  const form = element("form", { className: "settings", onsubmit: accept }, element("label", {}, "Name ", name));
  const dialog = openDialog("Rename this script", [form], [button("Rename", accept, { className: "primary" })]);
  name.select();
}

export function setUpFiles(desk: Desk, editor: Editor, importer: Importer, importImage: (file: File) => void) {
  const open = async (file: File) => {
    if (file.type.startsWith("image/")) return importImage(file);
    try {
      if (needsImport(new Uint8Array(await file.slice(0, HEAD_SIZE).arrayBuffer()))) return await importer.open(file);
      // One byte past the limit is enough to have it refused.
      desk.create(file.name, decodeFile(new Uint8Array(await file.slice(0, sourceLimit() + 1).arrayBuffer())));
    } catch (error) {
      notify(`${file.name} cannot be opened: ${causeOf(error)}.`, { problem: true });
    }
  };
  const save = () => download(desk.name, editor.holdsScript ? "lcd" : "rs", editor.text);

  find("button", "new").onclick = () => desk.create("Untitled", `module ${desk.module}\n\n`);
  find("button", "open").onclick = () => chooseFile("", open);
  find("button", "save").onclick = save;
  find("button", "rename").onclick = () => askForName(desk);
  find("button", "delete").onclick = () => {
    const [name, restore] = [desk.name, desk.remove()];
    if (restore) notify(`${name} is deleted.`, { action: ["Undo", restore] });
  };
  desk.changed.listen(() => {
    find("button", "rename").disabled = find("button", "delete").disabled = desk.source.kind !== "draft";
    find("button", "save").textContent = editor.holdsScript ? "Save as .lcd" : "Save as .rs";
  });

  addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save();
  });
  const paste = (event: ClipboardEvent) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const inField = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
    if (inField || !needsImport(new TextEncoder().encode(text.slice(0, HEAD_SIZE)))) return;
    event.preventDefault();
    event.stopPropagation();
    importer.open(new File([text], "Pasted text"), editor.holdsScript ? () => editor.paste(text) : undefined);
  };
  addEventListener("paste", paste, { capture: true });
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    for (const file of event.dataTransfer?.files ?? []) {
      event.preventDefault();
      open(file);
    }
  });
}
