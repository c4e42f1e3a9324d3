// The built site in the system's Chromium, for tests, pictures and benchmarks.

import { chromium } from "playwright-core";
import { preview } from "vite";
import { chromiumArguments, ensureBrowser } from "../toolchain/browser.js";
import { root } from "../toolchain/shell.js";

export const launchBrowser = () =>
  chromium.launch({ executablePath: ensureBrowser().chromium, args: chromiumArguments });

/** Serves site/ under a sub-path, as a static host might. */
export async function openSite() {
  const server = await preview({
    root,
    base: "/tools/dotglass/",
    logLevel: "silent",
    preview: { port: 0, host: "127.0.0.1" },
  });
  const browser = await launchBrowser();
  const close = async () => {
    await browser.close();
    await server.close();
  };
  return { url: server.resolvedUrls?.local[0] ?? "", browser, close };
}
