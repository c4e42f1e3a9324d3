// Makes the pictures in docs/images anew.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildCommand, buildSite } from "./products.js";
import { main, root, run } from "./toolchain/shell.js";

const images = join(root, "docs", "images");

await main(async () => {
  const command = buildCommand();
  const lines = readFileSync(join(images, "pictures.txt"), "utf8").split("\n");
  for (const [picture = "", example = "", ...flags] of lines
    .filter((line) => /^\w/.test(line))
    .map((line) => line.split(" "))) {
    run(command, ["render", join(root, "examples", example), "-o", join(images, picture), ...flags]);
  }

  await buildSite();
  const site = await (await import("./site/preview.js")).openSite();
  const page = await site.browser.newPage({ viewport: { width: 1280, height: 640 } });
  await page.goto(site.url);
  await page.selectOption("#library", { label: "Rows that start four columns in" });
  await page.screenshot({ path: join(images, "playground.png") });
  await site.close();
});
