// Runs jobs a few at a time, each after those that it needs.

/**
 * @typedef {object} Job
 * @property {string} name
 * @property {string} suite what its time counts towards
 * @property {string[]} needs the names of the jobs that have to pass first
 * @property {() => Promise<import("../toolchain/background.js").Ending>} run
 */

/**
 * @typedef {object} Result
 * @property {Job} job
 * @property {"passed" | "failed" | "not run"} outcome
 * @property {string} output
 * @property {number} seconds
 */

/**
 * Of the jobs that could start, the first in the list does. A failure holds back only the jobs that need it.
 * @param {Job[]} jobs
 * @param {object} options
 * @param {number} options.lanes how many may run at once
 * @param {(job: Job) => void} options.onStart
 * @param {(result: Result) => void} options.onEnd
 * @returns {Promise<Result[]>} in the order of `jobs`
 */
export async function runJobs(jobs, { lanes, onStart, onEnd }) {
  /** @type {Map<string, Result>} */
  const results = new Map();
  /** @type {Map<string, Promise<Result>>} */
  const running = new Map();
  const hasPassed = (/** @type {string} */ name) => results.get(name)?.outcome === "passed";

  for (;;) {
    const waiting = jobs.filter(({ name }) => !results.has(name) && !running.has(name));
    const ready = waiting.filter(({ needs }) => needs.every(hasPassed));
    for (const job of ready.slice(0, lanes - running.size)) {
      onStart(job);
      running.set(job.name, timed(job));
    }
    if (running.size === 0) break;
    const result = await Promise.race(running.values());
    running.delete(result.job.name);
    results.set(result.job.name, result);
    onEnd(result);
  }

  const nothingFailed = [...results.keys()].every(hasPassed);
  if (nothingFailed && results.size < jobs.length) throw new Error("A job needs one that can never run");
  return jobs.map((job) => results.get(job.name) ?? { job, outcome: "not run", output: "", seconds: 0 });
}

/**
 * @param {Job} job
 * @returns {Promise<Result>}
 */
async function timed(job) {
  const started = performance.now();
  const { succeeded, output } = await job.run();
  return { job, outcome: succeeded ? "passed" : "failed", output, seconds: (performance.now() - started) / 1000 };
}
