// Programs that were written against a release keep working: see checks/released.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { assertAsRecorded, fixture, RELEASES } from "../../../checks/released/tests/recorded.js";
import { own, visit } from "./host.js";

for (const release of RELEASES) {
  const folder = `${release}/javascript`;

  test(`a program on the API of ${release} sees what it saw`, async () => {
    const { run } = await import(`../../../checks/released/${folder}/api.js`);
    assertAsRecorded(`${folder}/api.json`, await run());
  });

  test(`a page with the element of ${release} sees what it saw`, { timeout: 120_000 }, async () => {
    const page = await visit(`${own}checks/released/${folder}/element.html`);
    await page.exposeFunction("typeInEditor", (text) => page.locator("#editable").getByRole("textbox").fill(text));
    const seen = await page.evaluate(async () => (await import("./element.js")).run(globalThis.typeInEditor));
    assertAsRecorded(`${folder}/element.json`, seen);
  });

  test(`the programs for ${release} type-check against the package's declarations`, () => {
    const tsc = spawnSync("npm", ["exec", "--no", "--", "tsc", "-p", fixture(folder)], { encoding: "utf8" });
    assert.equal(tsc.status, 0, `${tsc.stdout}${tsc.stderr}`);
  });
}
