// Has the service worker store the site for use offline.

/** The folder of this page's scripts and wasm. */
const RELEASE = new URL("..", import.meta.url);

/** Keeps this page's files from being deleted for as long as it is open. */
async function holdRelease() {
  await navigator.locks.request(RELEASE.href, { mode: "shared" }, () => new Promise(() => {}));
}

/** @param {Promise<unknown>} started */
async function register(started) {
  if (!navigator.serviceWorker.controller) {
    await started;
  }
  // Chromium can put off an update for minutes, but not a script at a new address.
  const release = RELEASE.pathname.split("/").at(-2);
  await navigator.serviceWorker.register(new URL(`../service-worker.js?${release}`, RELEASE));
}

/**
 * Where the browser refuses, as over plain HTTP, the page works all the same while online.
 * @param {Promise<unknown>} started A first visit stores nothing until the page has started.
 * @returns {Promise<void>} Resolves once the service worker is registered.
 */
export function keepOffline(started) {
  const registered = register(started);
  Promise.allSettled([holdRelease(), registered]);
  return registered;
}
