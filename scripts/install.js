// Installs each package outside the checkout, as a user would, and runs a script with it.
// The git installs take what is committed.

import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildFolder, executableSuffix, Failure, main, output, root, run, say } from "./toolchain/shell.js";

const scratch = mkdtempSync(join(tmpdir(), "dotglass-"));
const gitUrl = pathToFileURL(root).href.replace(/\/$/, "");
// Shared, so that the dependencies are compiled once.
const env = { CARGO_TARGET_DIR: join(buildFolder, "installed") };

const USE = `import { Display } from "dotglass";
Display.create("wh1602b").then((display) => {
  display.run('print "Hello"');
  console.log(display.text()[0]);
});`;

/** @type {(name: string, files: Record<string, string>) => string} */
function project(name, files) {
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch, name, file)), { recursive: true });
    writeFileSync(join(scratch, name, file), text);
  }
  return join(scratch, name);
}

/** @type {(what: string, shown: string | null | undefined) => void} */
function expectHello(what, shown) {
  if (shown?.trim() !== "Hello") throw new Failure(`${what} shows ${JSON.stringify(shown)}, and not Hello.`);
  console.log(`ok   ${what}`);
}

/** @type {(name: string, source: string) => string} */
function installPackage(name, source) {
  const cwd = project(name, {
    "package.json": '{ "type": "module", "private": true }',
    "use.js": USE,
    "typed.ts": `${USE}\nimport "dotglass/embed";\nconst rows: string[] | undefined = document.querySelector("dotglass-display")?.text();`,
    "index.html":
      '<dotglass-display module="wh1602b">print "Hello"</dotglass-display><script type="module" src="typed.ts"></script>',
  });
  run("npm", ["install", "--no-audit", "--no-fund", source], { cwd, env });
  expectHello(`Node, from ${name}`, output(process.execPath, ["use.js"], { cwd }));
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "typed.ts"];
  run(join(root, "node_modules", ".bin", "tsc"), flags, { cwd });
  return cwd;
}

/** @param {string} folder */
async function checkUnderVite(folder) {
  const [vite, { launchBrowser }] = [await import("vite"), await import("./site/preview.js")];
  /** @type {import("vite").InlineConfig} */
  const config = {
    root: folder,
    configFile: false,
    logLevel: "warn",
    server: { host: "127.0.0.1" },
    preview: { host: "127.0.0.1" },
  };
  await vite.build(config);
  const browser = await launchBrowser();
  const servers = {
    "Vite's server": await (await vite.createServer(config)).listen(),
    "Vite's build": await vite.preview(config),
  };
  try {
    for (const [name, server] of Object.entries(servers)) {
      const page = await browser.newPage();
      const logged = page.waitForEvent("console", (message) => message.type() === "log");
      await page.goto(server.resolvedUrls?.local[0] ?? "");
      expectHello(`the API, under ${name}`, (await logged).text());
      const label = await page.getByRole("img", { name: "shows" }).getAttribute("aria-label");
      expectHello(`the element, under ${name}`, label?.split("shows")[1]);
    }
  } finally {
    await Promise.all([browser, ...Object.values(servers)].map((open) => open.close()));
  }
}

function checkCommand() {
  const script = join(project("script", { "hello.lcd": 'module wh1602b\nprint "Hello"' }), "hello.lcd");
  for (const source of [
    ["--path", join(root, "crate", "cli")],
    ["--git", gitUrl, "dotglass-cli"],
  ]) {
    run("cargo", ["install", "--quiet", "--force", "--root", scratch, ...source], { cwd: scratch, env });
    expectHello(
      `cargo install ${source[0]}`,
      output(join(scratch, "bin", `dotglass${executableSuffix}`), ["text", script]),
    );
  }
}

function checkCrates() {
  const dependencies = ["driver", "emulator"].map((name) => `dotglass-${name} = { git = "${gitUrl}" }`);
  const [, example] = /```rust\n(.*?)```/s.exec(readFileSync(join(root, "docs", "drivers.md"), "utf8")) ?? [];
  const cwd = project("crate", {
    "Cargo.toml": `[package]\nname = "outside"\nedition = "2024"\n\n[dependencies]\n${dependencies.join("\n")}\n`,
    "src/main.rs": `fn main() -> Result<(), Box<dyn std::error::Error>> {\n${example}\nprintln!("{}", bench.text()[0]);\nOk(())\n}\n`,
  });
  expectHello("an outside crate", output("cargo", ["run", "--quiet"], { cwd, env }));
}

await main(async () => {
  say(`Installing in ${scratch}`);
  run("npm", ["pack", "--silent", "--pack-destination", scratch]);
  await checkUnderVite(installPackage("pack", join(scratch, readdirSync(scratch)[0] ?? "")));
  installPackage("git", `git+${gitUrl}`);
  checkCommand();
  checkCrates();
  rmSync(scratch, { recursive: true });
});
