// Checks that only a controller's own files name it or its modules. All other code has to ask the
// controller or the module, so that a new one is never taken for an old one.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, root } from "./toolchain/shell.js";

const FOLDERS = "crate/datasheet/src/controllers/";
const DRIVERS = "crate/driver/src/graphic/model/";

/** The product's code. Tests, benchmarks and examples are about particular modules. */
const PRODUCT =
  /^(crate\/[^/]+\/src\/.*\.(rs|txt)|web\/(?!tests\/|generated\/).*\.(ts|js|html)|firmware\/.*\.ino|index\.html)$/;

/**
 * @typedef {object} Exception
 * @property {string} path a file, or a folder with its slash
 * @property {string} name
 * @property {string} reason
 */

/** @type {Exception[]} */
const EXCEPTIONS = [
  { path: "crate/driver/src/character/", name: "st7066u", reason: "It is that controller's driver" },
  { path: "crate/import/src/guess.rs", name: "wh1602b", reason: "The commonest module is tried first" },
  { path: "web/documents/desk.ts", name: "wh1604a", reason: "The page has to open on some module" },
  { path: "web/package/index.ts", name: "wh1604a", reason: "An error message gives it as an example" },
];

/**
 * Each folder's name, and the ids of the modules in it.
 * @param {Map<string, string>} files
 */
function findNames(files) {
  const names = [];
  for (const [path, text] of files) {
    if (!path.startsWith(FOLDERS) || !path.endsWith("/modules.rs")) continue;
    names.push(path.slice(FOLDERS.length, -"/modules.rs".length));
    for (const [, id = ""] of text.matchAll(/^\s*id: "(.+)",$/gm)) names.push(id);
  }
  if (names.length === 0) throw new Failure(`No controllers were found in ${FOLDERS}.`);
  return names;
}

/**
 * A file's lines in lower case. Comments may give examples, so they are blanked, and so are Rust's unit tests.
 * @param {string} text
 */
function codeLines(text) {
  const [code = ""] = text.split(/^#\[cfg\(test\)\]\r?\nmod tests \{/m);
  return code.split("\n").map((line) => (/^\s*(\/\/|\/\*|\* )/.test(line) ? "" : line.toLowerCase()));
}

/**
 * What is wrong, a sentence each.
 * @param {Map<string, string>} files the text of each file, by its path from the root
 * @param {Exception[]} exceptions
 */
export function findFaults(files, exceptions) {
  const names = findNames(files);
  const unused = new Set(exceptions);
  const faults = [];
  for (const [path, text] of files) {
    const isDriverFile = names.some((name) => path === `${DRIVERS}${name}.rs`);
    if (!PRODUCT.test(path) || path.startsWith(FOLDERS) || isDriverFile) continue;
    for (const [index, line] of codeLines(text).entries()) {
      for (const name of names.filter((name) => line.includes(name))) {
        const exception = exceptions.find((each) => each.name === name && path.startsWith(each.path));
        if (exception) unused.delete(exception);
        else faults.push(`${path}:${index + 1} names ${name}. Ask the controller or the module instead.`);
      }
    }
  }
  for (const { path, name } of unused) faults.push(`${path} no longer names ${name}. Remove its exception.`);
  return faults;
}

export function checkControllerNames() {
  const paths = ["index.html"];
  for (const folder of ["crate", "web", "firmware"]) {
    const inside = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" });
    paths.push(...inside.map((path) => `${folder}/${path.replaceAll("\\", "/")}`));
  }
  const files = new Map();
  for (const path of paths.filter((path) => PRODUCT.test(path)))
    files.set(path, readFileSync(join(root, path), "utf8"));
  const faults = findFaults(files, EXCEPTIONS);
  if (faults.length > 0) throw new Failure(`${faults.join("\n")}\nThe exceptions are in scripts/controller-names.js.`);
}
