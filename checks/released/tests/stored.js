// What a user sees of the script that the playground has open.

import { downloaded, fromMenu, shown } from "../../../web/tests/page.js";

/** @param {import("playwright-core").Page} page */
export async function openScript(page) {
  // The editor draws only the lines in view, and a saved file has them all.
  const { bytes } = await downloaded(page, () => fromMenu(page, "File", "Save as .lcd"));
  return {
    module: await page.inputValue("#module"),
    bus: await page.inputValue("#bus"),
    shown: await shown(page),
    text: bytes.toString(),
  };
}
