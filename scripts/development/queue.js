// Which part to build next, and who is waiting for it.

/**
 * @typedef {object} Status
 * @property {string} name
 * @property {boolean} isPending whether it is being built, or is about to be
 * @property {boolean} isAwaited whether a request is held for it
 * @property {string} [failure] what its last build printed, if that failed
 */

/**
 * @typedef {object} Entry
 * @property {string} name
 * @property {boolean} isStale
 * @property {boolean} isBuilding
 * @property {boolean} wasBuilt whether any build of it has succeeded
 * @property {string} [failure]
 * @property {(() => void)[]} waiters
 */

/** Builds one part at a time, as a compiler keeps every core busy. */
export class BuildQueue {
  /** @type {Entry[]} */
  #entries;
  #build;
  #onChange;
  #isRunning = false;
  isStopped = false;

  /**
   * @param {string[]} names in the order of building
   * @param {(name: string) => Promise<import("../toolchain/background.js").Ending>} build
   * @param {() => void} onChange called when `status` may give something else
   */
  constructor(names, build, onChange) {
    this.#entries = names.map((name) => ({ name, isStale: false, isBuilding: false, wasBuilt: false, waiters: [] }));
    this.#build = build;
    this.#onChange = onChange;
  }

  /** @returns {Status[]} */
  status() {
    return this.#entries.map((entry) => ({
      name: entry.name,
      isPending: entry.isStale || entry.isBuilding,
      isAwaited: entry.waiters.length > 0,
      failure: entry.failure,
    }));
  }

  /**
   * Has these parts built, after any build of them that has begun.
   * @param {string[]} names
   */
  request(names) {
    for (const name of names) this.#entry(name).isStale = true;
    this.#onChange();
    if (!this.#isRunning) this.#run();
  }

  /**
   * Waits for the part's pending builds. If they fail, an earlier build will do.
   * @param {string} name
   * @returns {Promise<void>}
   */
  async whenUsable(name) {
    const entry = this.#entry(name);
    if (isUsable(entry)) return;
    await new Promise((resolve) => {
      entry.waiters.push(() => resolve(undefined));
      this.#onChange();
    });
  }

  /** Starts no more builds. */
  stop() {
    this.isStopped = true;
  }

  async #run() {
    this.#isRunning = true;
    for (let entry = this.#next(); entry && !this.isStopped; entry = this.#next()) {
      entry.isStale = false;
      entry.isBuilding = true;
      const { succeeded, output } = await this.#build(entry.name);
      entry.isBuilding = false;
      entry.failure = succeeded ? undefined : output;
      if (succeeded) entry.wasBuilt = true;
      if (isUsable(entry)) {
        for (const release of entry.waiters.splice(0)) release();
      }
      this.#onChange();
    }
    this.#isRunning = false;
  }

  #next() {
    const stale = this.#entries.filter((entry) => entry.isStale);
    return stale.find((entry) => entry.waiters.length > 0) ?? stale[0];
  }

  /** @param {string} name */
  #entry(name) {
    const entry = this.#entries.find((entry) => entry.name === name);
    if (!entry) throw new Error(`There is no part called ${name}`);
    return entry;
  }
}

/** @param {Entry} entry */
function isUsable(entry) {
  return entry.wasBuilt && !entry.isStale && !entry.isBuilding;
}
