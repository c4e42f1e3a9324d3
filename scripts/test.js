// Every test. Name suites to run only those: npm test -- rust page

import { availableParallelism } from "node:os";
import { jobsFor, SUITES } from "./test/jobs.js";
import { runJobs } from "./test/schedule.js";
import { Failure, main, say } from "./toolchain/shell.js";

/** @typedef {import("./test/schedule.js").Result} Result */

/** @param {number} seconds */
const shown = (seconds) => `${seconds.toFixed(1)} s`;

/**
 * A job's output is printed in one piece, as jobs run side by side. A failure's is kept for the end.
 * @param {Result} result
 */
function report({ job, outcome, output, seconds }) {
  if (outcome === "passed") process.stdout.write(output);
  say(`${job.name}: ${outcome}, ${shown(seconds)}`);
}

/** @param {Result[]} results */
function printTimes(results) {
  console.log("\nThe time of each suite, and of what the suites share. They ran side by side.");
  for (const suite of new Set(results.map(({ job }) => job.suite))) {
    const own = results.filter(({ job }) => job.suite === suite);
    const seconds = own.reduce((sum, result) => sum + result.seconds, 0);
    const outcome = own.find((result) => result.outcome !== "passed")?.outcome ?? "passed";
    console.log(`  ${suite.padEnd(14)} ${shown(seconds).padStart(8)}  ${outcome}`);
  }
}

await main(async () => {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
  const unknown = chosen.find((name) => !SUITES.includes(name));
  if (unknown !== undefined) throw new Failure(`There is no suite ${unknown}. There are: ${SUITES.join(", ")}.`);

  const started = performance.now();
  const results = await runJobs(jobsFor(chosen), {
    // One more than there are cores, as a test in a browser spends part of its time waiting.
    lanes: availableParallelism() + 1,
    onStart: (job) => say(`${job.name}: started`),
    onEnd: report,
  });
  const failed = results.filter(({ outcome }) => outcome === "failed");
  for (const { job, output } of failed) console.log(`\n==== ${job.name} failed ====\n${output}`);
  printTimes(results);

  const total = shown((performance.now() - started) / 1000);
  if (failed.length === 0) return say(`Passed in ${total}: ${chosen.join(", ")}`);
  say(`Failed in ${total}: ${failed.map(({ job }) => job.name).join(", ")}`);
  // Exiting at once could cut off the output above.
  process.exitCode = 1;
});
