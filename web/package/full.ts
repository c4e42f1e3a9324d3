// The full build: findings, the words of errors, and drawing on graphic modules.

import * as full from "../generated/dotglass.js";

export type Full = typeof full;
export type FullPanel = full.Panel;

let loading: Promise<Full> | undefined;

export function loadFull() {
  const url = new URL("dotglass_bg.wasm", import.meta.url);
  // Node cannot fetch a file, and an import of its file system would trouble bundlers.
  const files = url.protocol === "file:" ? globalThis.process?.getBuiltinModule("node:fs") : undefined;
  loading ??= full.default({ module_or_path: files?.readFileSync(url) ?? url }).then(
    () => full,
    (error) => {
      loading = undefined;
      throw error;
    },
  );
  return loading;
}

export function compile({ Source }: Full, script: string, module: string, bus: string) {
  const source = new Source(new TextEncoder().encode(script), module, bus);
  let panel = source.advance();
  while (!panel) panel = source.advance();
  source.free();
  return panel;
}
