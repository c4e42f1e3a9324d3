// One step of `npm start`, in a process of its own, so that the server answers meanwhile.

import { ensureBindgen } from "../toolchain/bindgen.js";
import { ensureNpmPackages } from "../toolchain/npm.js";
import { main } from "../toolchain/shell.js";
import { buildPart, compileWithPlayground } from "./parts.js";

await main(async () => {
  const step = process.argv[2] ?? "";
  if (step === "packages") ensureNpmPackages();
  else if (step === "bindgen") ensureBindgen();
  else if (step === "head-start") compileWithPlayground();
  else await buildPart(step);
});
