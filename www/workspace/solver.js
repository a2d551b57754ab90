// Keeps a worker solving the latest text.
//
// Each text gets a glance, which is soon over, so the worker lives through typing and sliding. Only
// a text that stays gets a long look, and that is cancelled by ending the worker.

const GLANCE_MS = 60;
/** How long a text must stay for a longer look. */
const REST_MS = 150;
const LOOK_MS = 5000;
export const STARE_MS = 60_000;
/** A glance that is this late for the next text is cancelled too. */
const PATIENCE_MS = 1500;

/**
 * @typedef {object} Listener
 * @property {(text: string, bytes: Uint8Array) => void} onAnswer It may be for an earlier text.
 * @property {(hasRunOut: boolean) => void} onDone The latest text has had all its time.
 * @property {(cause: string) => void} onFailure
 */

export class Solver {
  #module;
  #listener;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {{text: string, budgetMs: number} | undefined} What the worker is doing. */
  #job;
  /** @type {string | undefined} The latest text, until it is done with. */
  #wanted;
  /** @type {number | undefined} */
  #timer;
  /** The longest that the latest text has been solved for. A new try says nothing before that. */
  #spentMs = 0;
  #startedMs = 0;

  /**
   * @param {WebAssembly.Module} module
   * @param {Listener} listener
   */
  constructor(module, listener) {
    this.#module = module;
    this.#listener = listener;
  }

  /** @param {string} text */
  solve(text) {
    this.#wanted = text;
    this.#spentMs = 0;
    if (this.#job?.budgetMs === GLANCE_MS) {
      this.#timer ??= setTimeout(() => this.#start(GLANCE_MS), PATIENCE_MS);
    } else {
      this.#start(GLANCE_MS);
    }
  }

  /** @param {string} text The one that was last solved. */
  solveForLonger(text) {
    this.#wanted = text;
    this.#start(STARE_MS);
  }

  stop() {
    this.#wanted = undefined;
    if (this.#job?.budgetMs !== GLANCE_MS) {
      this.#cancel();
    }
  }

  #clearTimer() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #cancel() {
    this.#clearTimer();
    if (this.#job) {
      this.#worker?.terminate();
      this.#worker = undefined;
      this.#job = undefined;
    }
  }

  /** @param {number} budgetMs */
  #start(budgetMs) {
    this.#cancel();
    if (this.#wanted === undefined) {
      return;
    }
    this.#job = { text: this.#wanted, budgetMs };
    this.#startedMs = performance.now();
    try {
      this.#worker ??= this.#spawn();
      const quietMs = budgetMs === GLANCE_MS ? Infinity : this.#spentMs;
      this.#worker.postMessage({ ...this.#job, module: this.#module, quietMs });
    } catch (error) {
      this.#fail(String(error));
    }
  }

  #spawn() {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.addEventListener("message", ({ data }) => worker === this.#worker && this.#hear(data));
    worker.addEventListener("error", ({ message }) => worker === this.#worker && this.#fail(message || "its worker did not load"));
    return worker;
  }

  /** @param {{bytes?: Uint8Array, hasRunOut?: boolean, failure?: string}} message */
  #hear({ bytes, hasRunOut = false, failure }) {
    const job = this.#job;
    if (!job) {
      return;
    }
    if (failure !== undefined) {
      this.#fail(failure);
    } else if (bytes) {
      if (job.text === this.#wanted) {
        this.#spentMs = Math.min(performance.now() - this.#startedMs, job.budgetMs);
      }
      this.#listener.onAnswer(job.text, bytes);
    } else {
      this.#finish(job, hasRunOut);
    }
  }

  /**
   * @param {{text: string, budgetMs: number}} job
   * @param {boolean} hasRunOut
   */
  #finish(job, hasRunOut) {
    this.#job = undefined;
    this.#clearTimer();
    if (job.text !== this.#wanted) {
      this.#start(GLANCE_MS);
    } else if (hasRunOut && job.budgetMs === GLANCE_MS) {
      this.#timer = setTimeout(() => this.#start(LOOK_MS), REST_MS);
    } else {
      this.#wanted = undefined;
      this.#listener.onDone(hasRunOut && job.budgetMs < STARE_MS);
    }
  }

  /** @param {string} cause */
  #fail(cause) {
    const isForLatest = this.#job?.text === this.#wanted;
    this.#cancel();
    if (isForLatest) {
      this.#wanted = undefined;
      this.#listener.onFailure(cause);
    } else {
      this.#start(GLANCE_MS);
    }
  }
}
