// Sets up, builds and serves the playground. Arguments go to Vite: npm start -- --port 8080

import { buildPackage } from "./products.js";
import { runPackaged } from "./toolchain/npm.js";
import { main } from "./toolchain/shell.js";

await main(async () => {
  await buildPackage();
  runPackaged("vite", process.argv.slice(2));
});
