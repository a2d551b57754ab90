// Starts the page, and offers `window.reachbox` to scripts.

import init, * as page from "../pkg/ui.js";
import { Autosaves } from "./autosaves.js";
import { loadSoon, prepare } from "./later.js";
import { keepOffline } from "./offline.js";
import { compileVerifier } from "./verifier.js";
import { Visit } from "./visit.js";
import { Workers } from "./workers.js";

/**
 * Makes a scenario from waypoint files. Most visits never do, so its code is loaded only now.
 * @param {string[]} names
 * @param {Uint8Array[]} contents
 * @returns {Promise<{text: string, notes: string[]}>}
 */
async function importFiles(names, contents) {
  const importer = await import("../pkg/importer.js");
  await importer.default();
  return importer.convert(names, contents);
}

/**
 * @param {string} path That of a file in this folder.
 * @returns {Promise<string>}
 */
async function fetchText(path) {
  const response = await fetch(new URL(path, import.meta.url));
  if (!response.ok) {
    throw new Error(`the host answered ${response.status}`);
  }
  return response.text();
}

/**
 * @param {HTMLElement} root
 * @returns {Promise<void>}
 */
async function start(root) {
  const unsupported = document.getElementById("splash")?.dataset.unsupported;
  if (unsupported) {
    throw new Error(unsupported);
  }
  const [verifier] = await Promise.all([compileVerifier(), init().then(prepare)]);
  await page.start(root, new Workers(verifier, serviceWorkerIsUp), importFiles, fetchText, new Autosaves(), new Visit());
  void loadSoon();
}

/** @returns {Promise<unknown>} Resolves once the service worker runs, or is taken not to. */
function serviceWorkerIsUp() {
  const timeout = new Promise((resolve) => setTimeout(resolve, 10_000));
  return Promise.race([kept.then(() => navigator.serviceWorker.ready), timeout]).catch(() => {});
}

const started = start(/** @type {HTMLElement} */ (document.getElementById("app")));

started.catch((/** @type {Error} */ error) => {
  document.getElementById("splash")?.replaceChildren(`Reachbox cannot start: ${error.message}.`);
});

const kept = keepOffline(started);

Object.assign(window, {
  reachbox: Object.freeze({
    /**
     * Starts a scenario live. Rejects with the place and cause if it is bad.
     * @param {string} toml
     * @returns {Promise<void>}
     */
    async load(toml) {
      if (typeof toml !== "string") {
        throw new TypeError("reachbox.load takes the text of a scenario file");
      }
      await started;
      await page.load(toml);
    },
    /**
     * Opens a room for the current scenario, which starts again in it. Rejects if the broker cannot be reached.
     * @param {{broker?: string}} [options] A `ws:` or `wss:` URL. By default, the broker of this page's server.
     * @returns {Promise<string>} The link that joins the room.
     */
    async host({ broker } = {}) {
      if (typeof (broker ?? "") !== "string") {
        throw new TypeError("reachbox.host takes the broker's address as a string");
      }
      await started;
      return page.host(broker ?? undefined);
    },
    /** @returns {Promise<object>} The summary of the live run so far. */
    async summary() {
      await started;
      return page.summary();
    },
  }),
});
