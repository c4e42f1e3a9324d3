// The npm packages in package-lock.json.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run, say } from "./shell.js";

export function ensureNpmPackages() {
  const lock = readFileSync(join(root, "package-lock.json"));
  const wanted = createHash("sha256").update(lock).digest("hex");
  const stamp = join(root, "node_modules", ".installed-lock");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;

  say("Installing the npm packages");
  run("npm", ["ci", "--include=dev", "--ignore-scripts"]);
  writeFileSync(stamp, wanted);
}

/**
 * Runs a program that one of those packages provides.
 * @param {string} program
 * @param {string[]} args
 */
export function runPackaged(program, args) {
  run("npm", ["exec", "--no", "--", program, ...args]);
}
