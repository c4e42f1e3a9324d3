// The recordings, for the tests in JavaScript.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The releases that have fixtures, each in the folder of its name. */
export const RELEASES = ["0.1.0"];

/** @param {string} name a path under checks/released */
export const fixture = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

/** @param {string} name */
export const recorded = (name) => JSON.parse(readFileSync(fixture(name), "utf8"));

/**
 * Makes a recording. One that exists is never replaced.
 * @param {string} name
 * @param {unknown} value
 */
export function record(name, value) {
  writeFileSync(fixture(name), `${JSON.stringify(value, null, 2)}\n`, { flag: "wx" });
}

/**
 * With DOTGLASS_RECORD set, a missing recording is made first.
 * @param {string} name
 * @param {unknown} seen
 */
export function assertAsRecorded(name, seen) {
  if (process.env.DOTGLASS_RECORD && !existsSync(fixture(name))) record(name, seen);
  assert.deepEqual(seen, recorded(name));
}
