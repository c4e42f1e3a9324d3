// From a script to a module at its end: on the small viewer where that will do, or else on the full build.

import * as viewer from "../generated/viewer.js";
import { inSlices } from "../slices.ts";
import type { FullPanel } from "./full.ts";
import type { Finding } from "./values.ts";

export type Panel = Omit<viewer.Panel, typeof Symbol.dispose>;

export interface Request {
  script: string;
  module: string;
  bus: string;
  wantsFindings: boolean;
}

let loadingViewer: Promise<unknown> | undefined;

const sliced = <Result>(step: () => Result | undefined) =>
  new Promise<Result>((done) => inSlices(step, done, () => {}));

async function runOn<Made extends Panel>(
  Source: new (script: Uint8Array, module: string, bus: string) => { advance(): Made | undefined; free(): void },
  { script, module, bus }: Request,
) {
  const source = new Source(new TextEncoder().encode(script), module, bus);
  const panel = await sliced(() => source.advance());
  source.free();
  await sliced(() => panel.runUntil(Infinity) || undefined);
  return panel;
}

export async function load(request: Request): Promise<{ panel: Panel; findings: Finding[] }> {
  if (!request.wantsFindings) {
    loadingViewer ??= viewer.default({ module_or_path: new URL("viewer_bg.wasm", import.meta.url) });
    await loadingViewer.catch((error) => {
      loadingViewer = undefined;
      throw error;
    });
    // It has no words for what is wrong, so the full build is asked.
    const panel = await runOn(viewer.Source, request).catch(() => undefined);
    if (panel && !panel.hasError()) return { panel, findings: [] };
    panel?.free();
  }
  const full = await (await import("./full.ts")).loadFull();
  const panel: FullPanel = await runOn(full.Source, request);
  return { panel, findings: request.wantsFindings || panel.hasError() ? panel.check() : [] };
}
