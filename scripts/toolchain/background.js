// Running programs side by side. None of them, nor what they start, outlives this process.

import { spawn, spawnSync } from "node:child_process";
import { constants } from "node:os";
import { root } from "./shell.js";

/**
 * @typedef {object} Ending
 * @property {boolean} succeeded
 * @property {string} output all that it printed
 */

const isWindows = process.platform === "win32";

/** The process ids of the programs that are running. @type {Set<number>} */
const running = new Set();
let isListening = false;

/**
 * Runs one of the project's scripts.
 * @param {string[]} args for Node
 * @param {object} [options]
 * @param {boolean} [options.isShown] whether its output is also printed as it comes
 * @param {Record<string, string>} [options.env]
 * @returns {Promise<Ending>}
 */
export function launch(args, { isShown = false, env = {} } = {}) {
  stopAllAtExit();
  // In a process group of its own: cargo does not pass a signal on to its compilers.
  const child = spawn(process.execPath, args, {
    cwd: root,
    env: { ...process.env, ...env },
    detached: !isWindows,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const { pid } = child;
  if (pid !== undefined) running.add(pid);

  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
      if (isShown) process.stderr.write(text);
    });
  }
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (status) => {
      if (pid !== undefined) running.delete(pid);
      resolve({ succeeded: status === 0, output });
    });
  });
}

export function stopAll() {
  for (const pid of running) stopGroup(pid);
  running.clear();
}

/** @param {number} pid */
function stopGroup(pid) {
  if (isWindows) {
    spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    return;
  }
  try {
    process.kill(-pid, "SIGTERM");
  } catch (error) {
    const hasEnded = /** @type {NodeJS.ErrnoException} */ (error).code === "ESRCH";
    if (!hasEnded) throw error;
  }
}

function stopAllAtExit() {
  if (isListening) return;
  isListening = true;
  process.on("exit", stopAll);
  // Left alone, these signals end Node without an exit event.
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
}
