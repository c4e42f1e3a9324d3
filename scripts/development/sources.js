// Which saved files a part is built from.

import { resolve } from "node:path";

const RUST = /(\.rs|[\\/]Cargo\.toml|[\\/]Cargo\.lock)$/;

/**
 * Any Rust counts, as cargo finds out in a moment whether there is work to do.
 * @param {string} path
 * @param {string[] | undefined} sources what the part's last build read; unknown if that did not succeed
 */
export function feeds(path, sources) {
  if (RUST.test(path)) return true;
  return sources === undefined || sources.includes(resolve(path));
}

/**
 * The files in one of cargo's `.d` files, which has those of `include_str!` too.
 * @param {string} rule as in a makefile: `product: source source`, with a backslash before a space in a name
 */
export function sourcesInRule(rule) {
  const [, ...sources] = rule.trim().split(/(?<!\\) /);
  return sources.map((source) => resolve(source.replaceAll("\\ ", " ")));
}
