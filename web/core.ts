// The Rust side. Everything that knows about displays comes from here.

import { Loader } from "./generated/dotglass_wasm.js";

export * from "./generated/dotglass_wasm.js";
export { default as loadCore } from "./generated/dotglass_wasm.js";

/** The browser's encoder is several times as fast as the bindings' own loop. */
export const loaderOf = (text: string, fallbackPart: string) =>
  new Loader(new TextEncoder().encode(text), fallbackPart);
