// What users stored with a release opens whole: see checks/released.

import assert from "node:assert/strict";
import { test } from "node:test";
import { RELEASES, recorded } from "../../checks/released/tests/recorded.js";
import { openScript } from "../../checks/released/tests/stored.js";
import { open, ready } from "./page.js";

for (const release of RELEASES) {
  test(`the drafts that ${release} stored open whole`, async () => {
    const { storage, drafts } = recorded(`${release}/stored/drafts.json`);
    const page = await open({ init: `Object.assign(localStorage, ${JSON.stringify(storage)})` });
    for (const { name, opens } of drafts) {
      const labels = await page.locator("#library option").allTextContents();
      const label = labels.find((label) => label.includes(name));
      assert.ok(label, `no script is called ${name}: ${labels}`);
      await page.selectOption("#library", { label });
      await ready(page);
      assert.deepEqual(await openScript(page), opens);
    }
  });

  test(`the links that ${release} made open whole, in the playground and in an iframe's page`, async () => {
    const page = await open();
    const base = page.url();
    for (const { fragment, frame, opens } of recorded(`${release}/stored/links.json`)) {
      await page.goto(base + frame);
      const display = page.locator("dotglass-display");
      assert.equal(await display.evaluate(({ script }) => script), opens.text);
      assert.equal(await display.evaluate(({ controls }) => controls), true);

      await page.goto(base + fragment);
      await ready(page);
      assert.deepEqual(await openScript(page), opens);
    }
  });
}
