// Running other programs, and saying so.

import { spawnSync } from "node:child_process";
import { accessSync, constants, renameSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {{ cwd?: string, env?: Record<string, string> }} Options */

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Tools and standard libraries live here, shared by every checkout. */
export const cache =
  process.env.DOTGLASS_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "dotglass");

export const buildFolder = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");

export const executableSuffix = process.platform === "win32" ? ".exe" : "";

/** A failure whose message is all that the user needs. */
export class Failure extends Error {}

/** @param {string} message */
export function say(message) {
  console.error(`[dotglass] ${message}`);
}

/**
 * Runs a program with its output shown, and fails if it does.
 * @param {string} program
 * @param {string[]} args
 * @param {Options} [options]
 */
export function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, {
    ...spawnOptions(program, options),
    stdio: "inherit",
  });
  if (status !== 0) {
    const cause = error ? `could not start: ${error.message}` : "failed";
    throw new Failure(`\`${[program, ...args].join(" ")}\` ${cause}`);
  }
}

/**
 * What a program prints, or undefined if it is missing or fails.
 * @param {string} program
 * @param {string[]} args
 * @param {Options} [options]
 */
export function output(program, args, options = {}) {
  const { status, stdout } = spawnSync(program, args, {
    ...spawnOptions(program, options),
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * @param {string} program
 * @param {Options} options
 */
function spawnOptions(program, { cwd = root, env = {} }) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === "win32" && program === "npm";
  return { cwd, env: { ...process.env, ...env }, shell };
}

/**
 * The full path of the first of these programs that is on PATH.
 * @param {string[]} names
 */
export function findOnPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name + executableSuffix))).find(isExecutable);
}

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * Makes a file under another name first, so that no other process finds half of it.
 * @param {string} path
 * @param {(partial: string) => void} write
 */
export function writeWhole(path, write) {
  const partial = `${path}.${process.pid}.partial`;
  write(partial);
  renameSync(partial, path);
}

/**
 * Runs a script's body, and turns a Failure into a message and an exit status.
 * @param {() => void | Promise<void>} body
 */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    say(error.message);
    process.exit(1);
  }
}
