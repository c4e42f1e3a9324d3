// Runs the `wasm_bindgen_test` functions of crate/wasm in Chromium, as wasm-bindgen's test runner would.
// That program takes longer to install than all the tests take to run.

import { basename, join } from "node:path";
import { launchBrowser } from "../site/preview.js";
import { ensureBindgen } from "../toolchain/bindgen.js";
import { buildFolder, Failure, output, run } from "../toolchain/shell.js";
import { ensureCompiler, WASM } from "../toolchain/target.js";

const FOLDER = join(buildFolder, "wasm-tests");
/** Nothing listens here: the page's requests are answered from `FOLDER`. */
const ORIGIN = "http://dotglass.localhost";
const TIMEOUT_MILLISECONDS = 180_000;

/** Returns the path of the `.wasm` file. */
function compileTests() {
  const compiler = ensureCompiler(WASM);
  const args = ["test", "--locked", "--no-run", "--target", WASM.triple, "-p", "dotglass-wasm", "--test", "browser"];
  // The tests are short, so optimising would cost more than it saves. A profile would not share the macros' build.
  const env = { ...compiler.env, CARGO_PROFILE_TEST_OPT_LEVEL: "0", CARGO_PROFILE_TEST_DEBUG: "false" };
  run(compiler.cargo, args, { env });
  const messages = output(compiler.cargo, [...args, "--message-format=json"], { env })?.split("\n") ?? [];
  const path = messages.map((line) => JSON.parse(line).executable).find(Boolean);
  if (!path) throw new Failure("cargo names no test program.");
  return path;
}

/** Runs in the page. The tests write their report into `#output`. */
async function runTests() {
  const bindings = await import(`${location.origin}/tests.js`);
  const exports = await bindings.default();
  const tests = Object.keys(exports).filter((name) => name.startsWith("__wbgt_"));
  if (tests.length === 0) throw new Error("The WebAssembly has no tests");
  // Each test is called through this, so that its panic can be caught.
  Object.assign(globalThis, { __wbg_test_invoke: (/** @type {() => void} */ test) => test() });
  const context = new bindings.WasmBindgenTestContext(false);
  const passed = await context.run(tests.map((name) => exports[name]));
  Object.assign(globalThis, { verdict: passed ? "passed" : "failed" });
}

export async function testWasm() {
  run(ensureBindgen(), [compileTests(), FOLDER, "tests", "--tests"]);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    page.on("console", (message) => console.log(message.text()));
    await page.route(`${ORIGIN}/`, (route) =>
      route.fulfill({ contentType: "text/html", body: '<pre id="output"></pre>' }),
    );
    await page.route(`${ORIGIN}/tests*`, (route) =>
      route.fulfill({ path: join(FOLDER, basename(route.request().url())) }),
    );
    await page.goto(ORIGIN);
    const [verdict] = await Promise.all([
      page.waitForFunction("globalThis.verdict", null, { timeout: TIMEOUT_MILLISECONDS }),
      page.evaluate(runTests),
    ]);
    console.log(await page.textContent("#output"));
    if ((await verdict.jsonValue()) !== "passed") throw new Failure("The tests in WebAssembly failed.");
  } finally {
    await browser.close();
  }
}
