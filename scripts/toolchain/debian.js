// System packages: installed as root, and otherwise asked for.

import { Failure, findOnPath, output, run, say } from "./shell.js";

export const isRoot = process.getuid?.() === 0;

/**
 * @param {string[]} packages
 * @param {string} purpose what they are for, as in "the browser tests"
 * @param {string} otherwise what to do on a system without apt
 */
export function ensureSystemPackages(packages, purpose, otherwise) {
  if (!findOnPath(["apt-get"])) throw new Failure(`For ${purpose}, ${otherwise}.`);
  const missing = packages.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;

  const install = ["install", "-y", "--no-install-recommends", ...missing];
  if (!isRoot) {
    throw new Failure(
      `For ${purpose}, run this and then try again:\n\n` +
        `    sudo apt-get update && sudo apt-get ${install.join(" ")}\n\nOr ${otherwise}.`,
    );
  }
  say(`Installing ${missing.join(", ")} for ${purpose}`);
  const env = { DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["update", "-qq"], { env });
  run("apt-get", ["-qq", ...install], { env });
}

/** @param {string} name */
function isInstalled(name) {
  return output("dpkg", ["--status", name])?.includes("Status: install ok installed") ?? false;
}

/**
 * Where an installed package put a program.
 * @param {string} packageName
 * @param {string} program
 */
export function packagedProgram(packageName, program) {
  const files = output("dpkg", ["-L", packageName])?.split("\n") ?? [];
  const path = files.find((file) => file.endsWith(`/bin/${program}`));
  if (!path) throw new Failure(`The package ${packageName} has no program called ${program}.`);
  return path;
}
