// The user's own problems, in local storage. Later releases must go on reading all that is described here.
//
// Each is under `reachbox/problem/` and a random id, as JSON with `text` and `savedMs`. The first
// release kept one plain text under `reachbox/equations`, which stays there until it is edited.

const PREFIX = "reachbox/problem/";
const OLD_KEY = "reachbox/equations";

/** @typedef {{key: string, text: string, savedMs: number}} Entry */

export class Shelf {
  /** @type {Map<string, Entry>} What storage refused. It lasts as long as this page. */
  #unsaved = new Map();

  /** Whether closing the page would lose something. */
  get hasUnsaved() {
    return this.#unsaved.size > 0;
  }

  /** @param {string} key */
  isSaved(key) {
    return !this.#unsaved.has(key);
  }

  /** @returns {Entry[]} From the last one saved. */
  list() {
    const keys = new Set([...storedKeys(), ...this.#unsaved.keys()]);
    return [...keys].flatMap((key) => this.find(key) ?? []).toSorted((a, b) => b.savedMs - a.savedMs);
  }

  /**
   * @param {string} key
   * @returns {Entry | undefined}
   */
  find(key) {
    return this.#unsaved.get(key) ?? stored(key);
  }

  /**
   * If another tab has changed the last version meanwhile, that stays, and this is saved beside it.
   * @param {string} text
   * @param {Entry} [last] What this text was made from.
   * @returns {Entry}
   */
  save(text, last) {
    const isUntouched = last !== undefined && this.find(last.key)?.text === last.text;
    const key = isUntouched && last.key !== OLD_KEY ? last.key : PREFIX + Math.random().toString(36).slice(2);
    const entry = { key, text, savedMs: Date.now() };
    try {
      localStorage.setItem(key, JSON.stringify({ text, savedMs: entry.savedMs }));
      this.#unsaved.delete(key);
      if (isUntouched && last.key === OLD_KEY) {
        this.remove(OLD_KEY);
      }
    } catch {
      this.#unsaved.set(key, entry);
    }
    return entry;
  }

  /** @param {string} key */
  remove(key) {
    this.#unsaved.delete(key);
    if (stored(key)) {
      localStorage.removeItem(key);
    }
  }
}

function storedKeys() {
  try {
    return Object.keys(localStorage).filter((key) => key === OLD_KEY || key.startsWith(PREFIX));
  } catch {
    return [];
  }
}

/**
 * @param {string} key
 * @returns {Entry | undefined} Nothing if storage is blocked, or the record is damaged.
 */
function stored(key) {
  try {
    const record = localStorage.getItem(key);
    const { text, savedMs } = key === OLD_KEY ? { text: record, savedMs: 0 } : JSON.parse(record ?? "{}");
    return typeof text === "string" ? { key, text, savedMs: Number(savedMs) || 0 } : undefined;
  } catch {
    return undefined;
  }
}
