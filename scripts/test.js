// Every test. Name suites to run only those: npm test -- rust page

import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildFirmware, checkExports } from "./checks.js";
import { buildSite } from "./products.js";
import { ensureBindgen } from "./toolchain/bindgen.js";
import { chromiumArguments, ensureBrowser } from "./toolchain/browser.js";
import { ensureNpmPackages } from "./toolchain/npm.js";
import { buildFolder, Failure, main, root, run, say } from "./toolchain/shell.js";
import { ensureCompiler, targetSetting, WASM } from "./toolchain/target.js";

function testWasm() {
  const [compiler, { testRunner }, { chromium, driver }] = [ensureCompiler(WASM), ensureBindgen(), ensureBrowser()];
  const capabilities = join(buildFolder, "webdriver.json");
  mkdirSync(buildFolder, { recursive: true });
  writeFileSync(
    capabilities,
    JSON.stringify({ "goog:chromeOptions": { binary: chromium, args: ["--headless", ...chromiumArguments] } }),
  );
  const env = {
    ...compiler.env,
    [targetSetting(WASM.triple, "RUNNER")]: testRunner,
    CHROMEDRIVER: driver,
    WASM_BINDGEN_TEST_WEBDRIVER_JSON: capabilities,
    WASM_BINDGEN_TEST_TIMEOUT: "180",
  };
  run(compiler.cargo, ["test", "--locked", "--target", WASM.triple, "-p", "dotglass-wasm", "--test", "browser"], {
    env,
  });
}

/** @type {Promise<void> | undefined} */
let site;

/** @param {string} folder */
async function testInBrowser(folder) {
  site ??= buildSite();
  await site;
  ensureBrowser();
  const files = readdirSync(join(root, folder)).filter((file) => file.endsWith(".test.js"));
  run(process.execPath, [
    "--test",
    "--test-reporter=spec",
    "--test-concurrency=1",
    ...files.map((file) => join(folder, file)),
  ]);
}

/** @type {Record<string, () => unknown>} */
const SUITES = {
  rust: () => run("cargo", ["test", "--locked", "--workspace"]),
  "bare-metal": buildFirmware,
  exports: checkExports,
  wasm: testWasm,
  page: () => testInBrowser("web/tests"),
  package: () => testInBrowser("web/tests/package"),
  bridge: async () => {
    ensureNpmPackages();
    (await import("./bridge/rig.js")).buildSocket();
    return testInBrowser("web/tests/bridge");
  },
};

await main(async () => {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
  for (const name of chosen) {
    const suite = SUITES[name];
    if (!suite) throw new Failure(`There is no suite ${name}. There are: ${Object.keys(SUITES).join(", ")}.`);
    say(`Testing: ${name}`);
    await suite();
  }
  say(`Passed: ${chosen.join(", ")}`);
});
