// The system's Chromium, for tests, pictures and benchmarks.

import { ensureSystemPackages, isRoot } from "./debian.js";
import { Failure, findOnPath, say } from "./shell.js";

const ADVICE = "install Chromium, and set CHROMIUM to its path";
const SHELL = "chromium-headless-shell";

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

/** @returns {{ chromium: string }} */
export function ensureBrowser() {
  if (!findBrowser()) ensureSystemPackages(["chromium"], "the browser tests", ADVICE);
  const chromium = findBrowser();
  if (!chromium) throw new Failure(`Chromium is not on PATH: ${ADVICE}.`);
  return { chromium };
}

function findBrowser() {
  return process.env.CHROMIUM ?? findOnPath(["chromium", "chromium-browser", "google-chrome"]);
}

/**
 * Each test opens a new profile, for which the whole browser builds a window with its toolbars. The headless shell
 * has the same engine and no window, so tests prefer it.
 */
export function findTestBrowser() {
  return process.env.CHROMIUM ?? findOnPath([SHELL, "chrome-headless-shell"]);
}

/** Installs the headless shell where that can be done, and otherwise settles for the whole browser. */
export function ensureTestBrowser() {
  if (findTestBrowser()) return;
  try {
    ensureSystemPackages([SHELL], "quicker browser tests", `put ${SHELL} on PATH`);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    say(error.message);
    ensureBrowser();
  }
}
