// The system's Chromium and its WebDriver, for tests.

import { ensureSystemPackages, isRoot } from "./debian.js";
import { Failure, findOnPath } from "./shell.js";

const ADVICE = "install Chromium and ChromeDriver, and set CHROMIUM and CHROMEDRIVER to their paths";

/** These keep Chromium off the network. It will not start as root with its sandbox on. */
export const chromiumArguments = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  ...(isRoot ? ["--no-sandbox"] : []),
];

/** @returns {{ chromium: string, driver: string }} */
export function ensureBrowser() {
  const present = findBrowser();
  if (present) return present;
  ensureSystemPackages(["chromium", "chromium-driver"], "the browser tests", ADVICE);
  const installed = findBrowser();
  if (installed) return installed;
  throw new Failure(`Chromium is not on PATH: ${ADVICE}.`);
}

function findBrowser() {
  const chromium = process.env.CHROMIUM ?? findOnPath(["chromium", "chromium-browser", "google-chrome"]);
  const driver = process.env.CHROMEDRIVER ?? findOnPath(["chromedriver"]);
  return chromium && driver ? { chromium, driver } : undefined;
}
