import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { marked } from "marked";
import { assertHas } from "../checks.js";
import { host, own, ready, rows, visit } from "./host.js";

const SCRIPT =
  'module wh2004a\n\n\n# </template></dotglass-display><script>alert(1)</script> {{ x }}\nprint "<b>&amp;\\"](x)[*a*"';
const SHOWN = '<b>&amp;"](x)[*a*';

async function snippets(...switches) {
  const page = await visit(`${own}site/index.html#v1.${deflateSync(SCRIPT).toString("base64url")}`);
  await page.waitForFunction(() => document.querySelector("#glass").ariaLabel?.includes("<b>"));
  await page.getByRole("button", { name: "Embed" }).click();
  for (const name of switches) await page.getByRole("dialog").getByLabel(name).check();
  const [element, iframe, markdown] = await Promise.all(
    ["Element", "Iframe", "Markdown"].map((name) => page.getByLabel(name, { exact: true }).inputValue()),
  );
  return { page, element, iframe, markdown };
}

test("the element's snippet carries any script whole, through Markdown too", async () => {
  const { element } = await snippets("Controls");
  for (const html of [element, marked.parse(element)]) {
    const page = await host(html, { head: "", policy: "" });
    assert.equal(await page.locator("dotglass-display").evaluate((display) => display.script), SCRIPT);
    assert.deepEqual([await rows(page), await page.locator("script").count()], [`${SHOWN}|||`, 1]);
    assertHas(await page.getAttribute("img", "alt"), SHOWN);
    assert.ok(await page.getByRole("button", { name: "Play" }).isVisible());
  }
});

test("the iframe shows the script, and has room for it", async () => {
  const { iframe } = await snippets("Glass only", "Editable");
  const page = await host(iframe, { head: "", policy: "", waits: false });
  await page.frameLocator("iframe").getByLabel("Script").waitFor();
  const frame = page.frames()[1];
  await ready(frame);
  assert.equal(await rows(frame), `${SHOWN}|||`);
  assert.ok(await frame.evaluate(() => document.documentElement.scrollHeight <= innerHeight));

  const cut = await visit(frame.url().slice(0, -9));
  await cut.getByText("cut short or damaged").waitFor();
});

test("the Markdown is one linked image, whose file can be saved", async () => {
  const { markdown, page: playground } = await snippets();
  const [saved] = await Promise.all([
    playground.waitForEvent("download"),
    playground.getByText("Save the picture").click(),
  ]);
  const page = await host(marked.parse(markdown), { head: "", waits: false });
  assert.deepEqual(await page.locator("main p *").evaluateAll((all) => all.map(({ localName }) => localName)), [
    "a",
    "img",
  ]);
  assert.equal(await page.getAttribute("img", "src"), saved.suggestedFilename());
  assertHas(await page.getAttribute("a", "href"), `${own}site/#v1.`);
});
