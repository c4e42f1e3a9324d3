// One import, in a worker of its own: ending that cancels it, and gives its memory back.

import { element } from "../dom.ts";
import type { Outcome, Settings } from "../generated/dotglass_wasm_import.js";
import { notify } from "../notices.ts";
import type { Reply } from "./worker.ts";

/** Resolves to nothing if the user cancels. */
export function convert(file: File, settings: Settings) {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const progress = element("progress", { ariaLabel: `Reading ${file.name}` });
  let notice: HTMLElement | undefined;
  return new Promise<Outcome | undefined>((resolve, reject) => {
    notice = notify(`Reading ${file.name}`, { action: ["Cancel", () => resolve(undefined)] });
    notice.firstChild?.after(progress);
    worker.onerror = () => reject(new Error("the importer could not be loaded"));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("progress" in data) progress.value = data.progress;
      else if ("outcome" in data) resolve(data.outcome);
      else reject(new Error(data.failure));
    };
    worker.postMessage({ file, settings });
  }).finally(() => {
    worker.terminate();
    notice?.remove();
  });
}
