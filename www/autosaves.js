// Autosaves, in IndexedDB. Later releases must go on reading all that is described here.
//
// Each save is a new record, and deletes the one that it replaces in the same transaction. So a save
// that fails loses nothing, and two tabs that edit one autosave end up with one each. A key is the
// time of the scenario's first save, which all its later ones share, then a slash and a random part.
//
// Version 1 kept each file in local storage, under `reachbox/draft/` and that time, and the time of
// the last one saved under `reachbox/latest`. Such an autosave stays there until it is replaced.

const OLD_PREFIX = "reachbox/draft/";
const OLD_LATEST = "reachbox/latest";
/** The menu needs only the entries, so the texts are kept apart. */
const STORES = ["entries", "texts"];

/** @typedef {{key: string, name: string, savedMs: number}} Entry */

export class Autosaves {
  /** @type {Promise<IDBDatabase> | undefined} */
  #database;
  /** @type {Map<string, string | undefined>} For each save that is not known to be stored, the key that it replaces. */
  #unconfirmed = new Map();
  /** @type {Map<string, string>} Version 1's autosaves as they were read, since a tab of that version may still write them. */
  #oldTexts = new Map();

  /**
   * @param {(text: string) => string} nameIn
   * @returns {Promise<Entry[]>} From the last one saved.
   */
  async list(nameIn) {
    const entries = /** @type {Entry[]} */ ((await this.#read("entries", (store) => store.getAll())) ?? []);
    const old = Object.keys(local() ?? {}).filter((key) => key.startsWith(OLD_PREFIX));
    for (const key of old.map((name) => name.slice(OLD_PREFIX.length))) {
      entries.push({ key, name: nameIn(oldText(key) ?? ""), savedMs: Number(key) });
    }
    // Each save here removes version 1's mark, so where there is one it is the newer.
    const latest = local()?.getItem(OLD_LATEST);
    return entries.toSorted((a, b) => Number(b.key === latest) - Number(a.key === latest) || b.savedMs - a.savedMs);
  }

  /**
   * @param {string | undefined} wanted A key. With none, any autosave will do.
   * @returns {Promise<{key: string, text: string} | undefined>} That one, or else the latest of its scenario.
   */
  async find(wanted) {
    const keys = (await this.list(() => "")).map((entry) => entry.key);
    const key = keys.find((other) => other === wanted) ?? keys.find((other) => !wanted || firstSave(other) === firstSave(wanted));
    if (key === undefined) {
      return undefined;
    }
    const old = oldText(key);
    if (typeof old === "string") {
      this.#oldTexts.set(key, old);
    }
    const text = old ?? (await this.#read("texts", (store) => store.get(key)));
    return typeof text === "string" ? { key, text } : undefined;
  }

  /**
   * @param {string | undefined} replaced
   * @returns {string}
   */
  nextKey(replaced) {
    return `${replaced ? firstSave(replaced) : Date.now()}/${Math.random().toString(36).slice(2)}`;
  }

  /**
   * @param {string} key
   * @param {string} name
   * @param {string} text
   * @param {string | undefined} replaced
   * @returns {Promise<void>} Rejects with a clause that gives the cause.
   */
  async write(key, name, text, replaced) {
    const deleted = this.#withPredecessors(replaced);
    this.#unconfirmed.set(key, replaced);
    try {
      await this.#change(deleted, (transaction) => {
        transaction.objectStore("entries").put({ key, name, savedMs: Date.now() }, key);
        transaction.objectStore("texts").put(text, key);
      });
    } catch (error) {
      const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
      throw new Error(isFull ? "this browser’s storage is full" : "this browser blocks storage", { cause: error });
    }
    [key, ...deleted].forEach((done) => this.#unconfirmed.delete(done));
    local()?.removeItem(OLD_LATEST);
    this.#removeOld(deleted);
  }

  /** @param {string} key */
  remove(key) {
    const deleted = this.#withPredecessors(key);
    this.#removeOld(deleted);
    this.#change(deleted, () => {}).catch(() => {});
  }

  /**
   * @param {string | undefined} key
   * @returns {string[]} It, and the keys that are still stored if its save has failed.
   */
  #withPredecessors(key) {
    const keys = [];
    for (let next = key; next !== undefined; next = this.#unconfirmed.get(next)) {
      keys.push(next);
    }
    return keys;
  }

  /** @param {string[]} keys */
  #removeOld(keys) {
    for (const key of keys.filter((other) => this.#oldTexts.get(other) === oldText(other))) {
      local()?.removeItem(OLD_PREFIX + key);
    }
  }

  /**
   * @param {string[]} deleted Keys to delete in the same transaction.
   * @param {(transaction: IDBTransaction) => void} put
   * @returns {Promise<void>}
   */
  async #change(deleted, put) {
    const transaction = (await this.#open()).transaction(STORES, "readwrite");
    try {
      put(transaction);
    } catch (error) {
      transaction.abort();
      throw error;
    }
    for (const key of deleted) {
      STORES.forEach((name) => transaction.objectStore(name).delete(key));
    }
    // Now, and not when the requests have been answered: the page may be closing.
    transaction.commit();
    await new Promise((resolve, reject) => {
      transaction.addEventListener("complete", resolve);
      transaction.addEventListener("abort", () => reject(transaction.error));
    });
  }

  /**
   * @param {string} name
   * @param {(store: IDBObjectStore) => IDBRequest} ask
   * @returns {Promise<unknown>} Nothing, where storage is blocked.
   */
  #read(name, ask) {
    return this.#open()
      .then((database) => answer(ask(database.transaction(name).objectStore(name))))
      .catch(() => undefined);
  }

  /** @returns {Promise<IDBDatabase>} */
  async #open() {
    if (!this.#database) {
      const request = indexedDB.open("reachbox", 1);
      request.addEventListener("upgradeneeded", () => STORES.forEach((name) => request.result.createObjectStore(name)));
      this.#database = answer(request);
      // The browser closes it when the site's data is cleared, and a later release may need it closed.
      const forget = () => (this.#database = undefined);
      this.#database.then((database) => {
        database.addEventListener("close", forget);
        database.addEventListener("versionchange", () => database.close());
        database.addEventListener("versionchange", forget);
      }, forget);
    }
    return this.#database;
  }
}

/** @returns {Storage | undefined} Local storage, unless the browser blocks it. */
export function local() {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

/** @param {string} key */
const oldText = (key) => local()?.getItem(OLD_PREFIX + key);

/** @param {string} key */
const firstSave = (key) => key.split("/")[0];

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function answer(request) {
  return new Promise((resolve, reject) => {
    request.addEventListener("success", () => resolve(request.result));
    request.addEventListener("error", () => reject(request.error));
  });
}
