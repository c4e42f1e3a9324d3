// The npm package's files, in dist/: the API, the element, and their types.

import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runPackaged } from "./toolchain/npm.js";
import { buildFolder, root, say } from "./toolchain/shell.js";

export const DIST = join(root, "dist");
const [SOURCE, GENERATED] = [join(root, "web", "package"), join(root, "web", "generated")];

export async function bundlePackage() {
  say("Bundling the package");
  rmSync(DIST, { recursive: true, force: true });
  await bundleScripts(GENERATED, DIST);
  copyFileSync(join(SOURCE, "frame.html"), join(DIST, "frame.html"));

  const types = join(buildFolder, "types");
  runPackaged("tsc", ["-p", join(SOURCE, "tsconfig.json"), "--outDir", types]);
  for (const name of ["index", "embed", "values"]) {
    const declarations = readFileSync(join(types, "package", `${name}.d.ts`), "utf8");
    writeFileSync(join(DIST, `${name}.d.ts`), declarations.replaceAll('.ts"', '.js"'));
  }
}

/**
 * Writes the package's JavaScript and WebAssembly, and returns the source files that went into it.
 * @param {string} bindings the folder that stands for web/generated
 * @param {string} folder
 */
export async function bundleScripts(bindings, folder) {
  const { build } = await import("rolldown");
  const sources = [];
  // Each apart, so that the element is one file and shares nothing that it would have to wait for.
  for (const name of ["index", "embed", "frame"]) {
    const { output } = await build({
      input: { [name]: join(SOURCE, `${name}.ts`) },
      resolve: { alias: { "../generated": bindings } },
      preserveEntrySignatures: "allow-extension",
      output: { dir: folder, minify: name !== "index", chunkFileNames: `${name}-[name].js` },
    });
    for (const file of output) {
      if (file.type === "chunk") sources.push(...file.moduleIds);
    }
  }
  for (const file of ["dotglass_bg.wasm", "viewer_bg.wasm"]) copyFileSync(join(bindings, file), join(folder, file));
  return sources;
}
