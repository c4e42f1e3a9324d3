// Records what this checkout's built page stores and shares: node checks/released/record/stored.js VERSION

import { test } from "node:test";
import { fromMenu, open, press, write } from "../../../web/tests/page.js";
import { record } from "../tests/recorded.js";
import { openScript } from "../tests/stored.js";

const AWKWARD = '# Термостат 🌡️ 温度 <b>&amp;</b> \\ "quoted"\n\n\t# a tab before, and spaces after  \n';
// Longer than the editor draws at once.
const READINGS = Array.from({ length: 80 }, (_, line) => `# ${line}: ${(line * 7919) % 1000}\n`).join("");
const DRAFTS = [
  {
    name: "Термостат <2>",
    module: "wh1601l",
    text: `module WH1601L-YGH-CT\nbus pcf8574\n${AWKWARD}${READINGS}print "Привет, 22 C"\n`,
  },
  // Only the draft knows the module of this one.
  { name: "No module line", module: "wh2004a", text: 'cmd 38 0C D4\ndata "Twenty letters wide."' },
];

const release = process.argv[2];
if (!release) throw new Error("Give the release's version.");

test("record drafts, links and embeddings", async () => {
  const page = await open();
  const drafts = [];
  const shares = [];
  for (const { name, module, text } of DRAFTS) {
    await page.selectOption("#module", module);
    await fromMenu(page, "File", "New script");
    await write(page, text);
    await fromMenu(page, "File", "Rename…");
    await page.keyboard.insertText(name);
    await page.keyboard.press("Enter");
    drafts.push({ name, opens: await openScript(page) });

    await press(page, "Share");
    const link = await page.getByLabel("Link", { exact: true }).inputValue();
    await page.keyboard.press("Escape");
    await press(page, "Embed");
    await page.getByLabel("Controls", { exact: true }).check();
    const iframe = await page.getByLabel("Iframe", { exact: true }).inputValue();
    await page.keyboard.press("Escape");
    shares.push({
      fragment: new URL(link).hash,
      frame: /frame\.html[^"]*/.exec(iframe)?.[0],
      opens: await openScript(await open({ url: link })),
    });
  }
  const storage = await page.evaluate(() => ({ ...localStorage }));
  record(`${release}/stored/drafts.json`, { storage, drafts });
  record(`${release}/stored/links.json`, shares);
});
