// Writes the static site to site/ and the package's files to dist/.

import { resolve } from "node:path";
import { buildSite } from "./products.js";
import { main, root } from "./toolchain/shell.js";

// npm prepares a package that it packs or takes from git, but also one that is only being worked on.
const isWorkedOn =
  /^(install|ci)$/.test(process.env.npm_command ?? "") && resolve(process.env.INIT_CWD ?? "") === resolve(root);

await main(async () => {
  if (!isWorkedOn) await buildSite();
});
