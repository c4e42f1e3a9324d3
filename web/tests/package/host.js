// Someone else's site, under a strict content security policy, with the checkout at a sub-path.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { after, afterEach } from "node:test";
import { launchBrowser } from "../../../scripts/site/preview.js";
import { root } from "../../../scripts/toolchain/shell.js";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};
const STRICT = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const FOLDER = "/docs/v1/";
const pages = [];

async function serve() {
  const server = createServer(({ url }, response) => {
    const path = new URL(url, "http://localhost").pathname.slice(FOLDER.length);
    const [page, file] = [pages[/^page-(\d+)\.html$/.exec(path)?.[1]], join(root, path)];
    if (!page && !(extname(path) && existsSync(file))) return response.writeHead(404).end();
    const policy = page?.policy ?? (path.startsWith("examples") ? STRICT : "");
    const headers = { "content-type": TYPES[extname(path)] ?? "text/plain", "access-control-allow-origin": "*" };
    response.writeHead(200, { ...headers, "content-security-policy": policy }).end(page?.html ?? readFileSync(file));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}${FOLDER}`;
}

export const [own, other] = [await serve(), await serve()];
const browser = await launchBrowser();
after(() => browser.close());

let faults = [];
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  const seen = faults;
  faults = [];
  assert.deepEqual(seen, [], "the page threw, or broke its policy");
});

export async function visit(url, { init, prepare, ...options } = {}) {
  const page = await (await browser.newContext({ viewport: { width: 600, height: 800 }, ...options })).newPage();
  page.fetched = [];
  page.on("request", (request) => page.fetched.push(request.url()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  if (init) await page.addInitScript(init);
  await prepare?.(page);
  await page.goto(url);
  return page;
}

export const ready = (page) =>
  page.evaluate(async () => {
    await customElements.whenDefined("dotglass-display");
    await Promise.all([...document.querySelectorAll("dotglass-display")].map((display) => display.ready));
  });

export async function host(
  body,
  { head = '<script type="module" src="dist/embed.js"></script>', policy = STRICT, waits = true, ...options } = {},
) {
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Host</title>${head}<main><h1>Host</h1>${body}</main>`;
  const page = await visit(`${own}page-${pages.push({ html, policy }) - 1}.html`, options);
  if (waits) await ready(page);
  return page;
}

export const rows = (page, index = 0) =>
  page
    .locator("dotglass-display")
    .nth(index)
    .evaluate((display) =>
      display
        .text()
        .map((row) => row.trim())
        .join("|"),
    );
