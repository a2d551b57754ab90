// Tells the next visit if this one hung.
//
// While the page is in sight, local storage holds a mark for its scenario. The page takes the mark
// away when it is hidden or left, which a page that hangs or crashes cannot do.

import { local } from "./autosaves.js";

const PREFIX = "reachbox/open/";
/** How long the page that left a mark has to say that it is still running, as in another window. */
const PATIENCE_MS = 1000;

export class Visit {
  #id = Math.random().toString(36).slice(2);
  #channel = new BroadcastChannel(PREFIX);
  /** @type {string | undefined} The key of the open scenario's mark. */
  #key;

  constructor() {
    this.#channel.addEventListener("message", ({ data }) => data === `${this.#id}?` && this.#channel.postMessage(this.#id));
    document.addEventListener("visibilitychange", () => (document.hidden ? this.#unmark() : this.#mark()));
    addEventListener("pagehide", () => this.#unmark());
  }

  /** @param {string} fingerprint That of the scenario which is now open. */
  note(fingerprint) {
    this.#unmark();
    this.#key = PREFIX + fingerprint;
    // The user has asked for it, so an old mark has done its work.
    local()?.removeItem(this.#key);
    this.#mark();
  }

  /**
   * @param {string} fingerprint
   * @returns {Promise<boolean>} Whether a visit hung on this scenario. If not, it is noted as open.
   */
  async hungOn(fingerprint) {
    const marker = () => local()?.getItem(PREFIX + fingerprint);
    const other = marker();
    if (other && !(await this.#answers(other)) && marker() === other) {
      return true;
    }
    this.note(fingerprint);
    // A browser may store the mark only once this task is over.
    await new Promise((resolve) => setTimeout(resolve));
    return false;
  }

  /**
   * @param {string} id
   * @returns {Promise<boolean>}
   */
  #answers(id) {
    return new Promise((resolve) => {
      this.#channel.addEventListener("message", ({ data }) => data === id && resolve(true));
      this.#channel.postMessage(`${id}?`);
      setTimeout(() => resolve(false), PATIENCE_MS);
    });
  }

  #mark() {
    try {
      if (this.#key && !document.hidden) {
        local()?.setItem(this.#key, this.#id);
      }
    } catch {
      // Local storage is full, so the next visit will not know.
    }
  }

  #unmark() {
    if (this.#key && local()?.getItem(this.#key) === this.#id) {
      local()?.removeItem(this.#key);
    }
  }
}
