// The logic of `npm start` and `npm test`, with stand-ins for the compilers.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { resolve } from "node:path";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { BuildQueue } from "../../scripts/development/queue.js";
import { feeds, sourcesInRule } from "../../scripts/development/sources.js";
import { jobsFor, SUITES } from "../../scripts/test/jobs.js";
import { runJobs } from "../../scripts/test/schedule.js";

const NAMES = ["playground", "importer", "element"];

/** A queue whose builds end when the test says so. */
function startQueue() {
  const begun = [];
  const released = [];
  let end;
  const build = (name) => {
    begun.push(name);
    return new Promise((resolve) => {
      end = resolve;
    });
  };
  const queue = new BuildQueue(NAMES, build, () => {});
  queue.request(NAMES);
  return {
    queue,
    begun,
    released,
    async ask(name) {
      queue.whenUsable(name).then(() => released.push(name));
      await setImmediate();
    },
    async finish(succeeded = true) {
      end({ succeeded, output: succeeded ? "" : "error: expected `;`" });
      await setImmediate();
    },
  };
}

test("the playground is served before the rest is built", async () => {
  const { begun, released, ask, finish } = startQueue();
  await ask("playground");
  assert.deepEqual(released, []);
  await finish();
  assert.deepEqual(released, ["playground"]);
  assert.deepEqual(begun, ["playground", "importer"]);
});

test("a part that someone waits for is reported, and built next", async () => {
  const { queue, begun, ask, finish } = startQueue();
  await ask("element");
  assert.deepEqual(
    queue.status().map(({ isAwaited }) => isAwaited),
    [false, false, true],
  );
  await finish();
  assert.deepEqual(begun, ["playground", "element"]);
});

test("saves during a build cause one more, and its stale result is not served", async () => {
  const { queue, begun, released, ask, finish } = startQueue();
  await ask("playground");
  queue.request(["playground"]);
  queue.request(["playground"]);
  await finish();
  assert.deepEqual(released, []);
  await finish();
  assert.deepEqual(released, ["playground"]);
  assert.deepEqual(begun, ["playground", "playground", "importer"]);
});

test("a compile error is reported, and a request waits for its fix", async () => {
  const { queue, released, ask, finish } = startQueue();
  await ask("playground");
  for (const _ of NAMES) await finish(false);
  assert.equal(queue.status()[0].failure, "error: expected `;`");
  assert.deepEqual(released, []);
  queue.request(NAMES);
  await finish();
  assert.equal(queue.status()[0].failure, undefined);
  assert.deepEqual(released, ["playground"]);
});

test("after a compile error, the last good build is served", async () => {
  const { queue, released, ask, finish } = startQueue();
  for (const _ of NAMES) await finish();
  queue.request(["importer"]);
  await ask("importer");
  assert.deepEqual(released, []);
  await finish(false);
  assert.deepEqual(released, ["importer"]);
});

test("a stopped queue starts no more builds", async () => {
  const { queue, begun, finish } = startQueue();
  queue.stop();
  await finish();
  assert.deepEqual(begun, ["playground"]);
});

test("a part is fed by Rust, by manifests and by the files that Rust includes", () => {
  const sources = sourcesInRule("/my\\ work/target/a.wasm: /my\\ work/src/lib.rs /my\\ work/src/../table.c.txt\n");
  for (const file of ["src/lib.rs", "src/new.rs", "Cargo.toml", "Cargo.lock", "table.c.txt"])
    assert.ok(feeds(resolve("/my work", file), sources), file);
  assert.ok(!feeds(resolve("/my work/base.css"), sources));
  assert.ok(feeds(resolve("/my work/missing.txt"), undefined), "after a failed build, any file may be the fix");
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  test(`${signal} stops a build, and the compiler that the build has started`, { timeout: 60_000 }, async (context) => {
    // The compiler holds a connection, which closes when it ends.
    const server = createServer().listen(0, "127.0.0.1");
    context.after(() => server.close());
    await once(server, "listening");
    const compiler = `require("net").connect(${server.address().port}, "127.0.0.1").resume()`;
    const build = `require("child_process").spawnSync(process.execPath, ["-e", ${JSON.stringify(compiler)}])`;
    const background = new URL("../../scripts/toolchain/background.js", import.meta.url);
    const script = `import("${background}").then(({ launch }) => launch(["-e", ${JSON.stringify(build)}]))`;
    const starter = spawn(process.execPath, ["-e", script]);

    const [connection] = await once(server, "connection");
    context.after(() => connection.destroy());
    starter.kill(signal);
    const [hadError] = await once(connection.resume(), "close");
    assert.equal(hadError, false);
  });
}

test("jobs keep to their lanes, and a failure holds back only those that need it", async () => {
  let running = 0;
  let mostRunning = 0;
  const job = (name, needs, succeeded = true) => ({
    name,
    needs,
    async run() {
      running += 1;
      mostRunning = Math.max(mostRunning, running);
      await setImmediate();
      running -= 1;
      return { succeeded, output: name };
    },
  });
  const jobs = [job("bad", [], false), job("good", []), job("other", []), job("a", ["bad"]), job("b", ["good"])];
  const results = await runJobs(jobs, { lanes: 2, onStart() {}, onEnd() {} });
  assert.deepEqual(
    results.map(({ outcome }) => outcome),
    ["failed", "passed", "passed", "not run", "passed"],
  );
  assert.equal(mostRunning, 2);
});

test("each suite can be run alone, with the builds that it needs", () => {
  for (const suite of SUITES) {
    const jobs = jobsFor([suite]);
    const names = jobs.map(({ name }) => name);
    assert.deepEqual(
      SUITES.filter((other) => jobs.some((job) => job.suite === other)),
      [suite],
    );
    for (const need of jobs.flatMap(({ needs }) => needs)) assert.ok(names.includes(need), `${suite} lacks ${need}`);
  }
});
