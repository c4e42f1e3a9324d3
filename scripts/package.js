// The npm package's files, in dist/: the API, the element, and their types.

import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runPackaged } from "./toolchain/npm.js";
import { buildFolder, root, say } from "./toolchain/shell.js";

export const DIST = join(root, "dist");
const [SOURCE, GENERATED] = [join(root, "web", "package"), join(root, "web", "generated")];

export async function bundlePackage() {
  say("Bundling the package");
  const { build } = await import("rolldown");
  rmSync(DIST, { recursive: true, force: true });
  // Each apart, so that the element is one file and shares nothing that it would have to wait for.
  for (const name of ["index", "embed", "frame"]) {
    await build({
      input: { [name]: join(SOURCE, `${name}.ts`) },
      preserveEntrySignatures: "allow-extension",
      output: { dir: DIST, minify: name !== "index", chunkFileNames: `${name}-[name].js` },
    });
  }
  for (const file of ["dotglass_bg.wasm", "viewer_bg.wasm"]) copyFileSync(join(GENERATED, file), join(DIST, file));
  copyFileSync(join(SOURCE, "frame.html"), join(DIST, "frame.html"));

  const types = join(buildFolder, "types");
  runPackaged("tsc", ["-p", join(SOURCE, "tsconfig.json"), "--outDir", types]);
  for (const name of ["index", "embed", "values"]) {
    const declarations = readFileSync(join(types, "package", `${name}.d.ts`), "utf8");
    writeFileSync(join(DIST, `${name}.d.ts`), declarations.replaceAll('.ts"', '.js"'));
  }
}
