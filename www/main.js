// Starts the page, and offers `window.reachbox` to scripts.

import init, * as page from "../pkg/ui.js";

/** The folder of this page's scripts and wasm. */
const RELEASE = new URL("..", import.meta.url);

/** The least module that needs SIMD: it declares the type of a function that returns a `v128`. */
const SIMD_PROBE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b);

/** What the page cannot do without, and whether this browser has it. */
const NEEDS = {
  "WebAssembly with SIMD": typeof WebAssembly === "object" && WebAssembly.validate(SIMD_PROBE),
  "Web Workers": typeof Worker === "function",
  BroadcastChannel: typeof BroadcastChannel === "function",
};

/** @returns {Promise<WebAssembly.Module>} The workers' verifier, compiled once for all of them. */
async function compileVerifier() {
  const response = await fetch(new URL("../pkg/worker_bg.wasm", import.meta.url));
  if (!response.ok) {
    throw new Error(`the verifier did not load (HTTP ${response.status})`);
  }
  // Streaming needs the right MIME type, which not every static host sends.
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * @param {HTMLElement} root
 * @returns {Promise<void>}
 */
async function start(root) {
  const missing = Object.entries(NEEDS).flatMap(([name, present]) => (present ? [] : [name]));
  if (missing.length > 0) {
    throw new Error(`this browser lacks ${missing.join(" and ")}. Try a current Chrome, Firefox or Safari`);
  }
  const [verifier] = await Promise.all([compileVerifier(), init()]);
  page.start(root, new URL("worker.js", import.meta.url).href, verifier);
}

/** Keeps this page's files from being deleted for as long as it is open. */
async function holdRelease() {
  await navigator.locks.request(RELEASE.href, { mode: "shared" }, () => new Promise(() => {}));
}

/** Has the service worker store the site for use offline. */
async function keepOffline() {
  const registration = await navigator.serviceWorker.register(new URL("../service-worker.js", RELEASE));
  // Left alone, a browser can take minutes to look for the service worker of a new release.
  if (!(await caches.match(new URL("../index.html", RELEASE), { cacheName: RELEASE.href }))) {
    await registration.update();
  }
}

const started = start(/** @type {HTMLElement} */ (document.getElementById("app")));

started.catch((/** @type {Error} */ error) => {
  document.getElementById("splash")?.replaceChildren(`Reachbox cannot start: ${error.message}.`);
});

// Where the browser refuses, as over plain HTTP, the page works all the same while online.
Promise.allSettled([holdRelease(), started.then(keepOffline)]);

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
    /** @returns {Promise<object>} The summary of the live run so far. */
    async summary() {
      await started;
      return page.summary();
    },
  }),
});
