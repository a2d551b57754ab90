// Keeps the site for use offline. The site's build puts this file at the root, and fills in these two constants.

/** The folder of this release. It is named after its files, so they never change. */
const RELEASE = "{release}/";
const FILES = ["{files}"];

/** How long a host may take to answer before the kept page is shown. */
const PATIENCE_MS = 3000;

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { registration } = worker;
const SITE = registration.scope;
const PAGE = `${SITE}index.html`;
const WORKSPACE = `${SITE}workspace.html`;
/** A room needs the network, so none of it is kept, and its page is left to the host. */
const SEAT = `${SITE}seat.html`;
/** On this machine, a port may be another program's tomorrow. */
const IS_LOCAL = /^(127\.[\d.]+|\[::1\]|(.+\.)?localhost)$/.test(new URL(SITE).hostname);
/** A release's address names its cache, and the lock that its open pages hold. */
const CACHE = SITE + RELEASE;

/** @param {string} url Whether it lies in a release of this copy of the site. */
const inRelease = (url) => url.startsWith(SITE) && /^release-[\da-f]{16}\//.test(url.slice(SITE.length));

const keptPage = (address = PAGE) => caches.match(address, { cacheName: CACHE });

/** @param {string} address That of a page, which must be of this release. */
async function fetchPage(address) {
  const page = await (await fetch(address, { cache: "reload" })).text();
  if (!page.includes(RELEASE)) {
    throw new Error("the host has another release");
  }
  return new Response(page, { headers: { "Content-Type": "text/html" } });
}

/** Stores this release. The pages go in last, so they are never there without their files. */
async function keep() {
  const [page, workspace] = await Promise.all([fetchPage(PAGE), fetchPage(WORKSPACE)]);
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => CACHE + file));
  await cache.put(WORKSPACE, workspace);
  await cache.put(PAGE, page);
}

/**
 * Deletes the stored releases, but for those of open pages, which may yet start a worker.
 * @param {string} [spared] One more to keep.
 */
async function prune(spared) {
  const [names, { held = [] }] = await Promise.all([caches.keys(), navigator.locks.query()]);
  // A successor's cache would look unused.
  if (!registration.installing && !registration.waiting) {
    const unused = names.filter((name) => inRelease(name) && name !== spared && !held.some((lock) => lock.name === name));
    await Promise.all(unused.map((name) => caches.delete(name)));
  }
}

/** @param {Response} response The host's page. Whether it shows that something else lives here now. */
async function isForeign(response) {
  if (response.status >= 500) {
    return IS_LOCAL;
  }
  return !/release-[\da-f]{16}\/www\/(workspace\/)?main\.js/.test(await response.text());
}

/**
 * Keeps the stored site in order after a page was loaded, or gives the address up to its new owner.
 * @param {Promise<Response>} page What the host answers for one of the site's pages.
 */
async function tidy(page) {
  if (await page.then(isForeign, () => false)) {
    await registration.unregister();
    await prune();
  } else {
    await Promise.allSettled([repair(), prune(CACHE)]);
  }
}

/** Stores this release again if something else on the origin has deleted it. */
async function repair() {
  if (!(await keptPage())) {
    await keep();
  }
}

/**
 * The host's page, which names the newest release, or the kept one if the host is out of reach.
 * @param {Promise<Response>} fresh
 * @param {string} address
 */
async function load(fresh, address) {
  // A program on this machine is there or not. If it is slow or fails, it is another.
  const isUsable = fresh.then(({ status }) => IS_LOCAL || status < 500, () => false);
  const timeout = new Promise((resolve) => IS_LOCAL || setTimeout(resolve, PATIENCE_MS));
  return (await Promise.race([isUsable, timeout])) ? fresh : ((await keptPage(address).catch(() => undefined)) ?? fresh);
}

/**
 * Looks only in that release's cache, as the visit that asks for the file also prunes the others.
 * @param {Request} request A file of a release.
 */
async function find(request) {
  const cacheName = request.url.slice(0, CACHE.length);
  return (await caches.match(request, { cacheName, ignoreVary: true }).catch(() => undefined)) ?? fetch(request);
}

/** @param {Response} response A page that is to have a process of its own. See `www/workers.js`. */
function isolate({ body, status }) {
  const headers = { "Content-Type": "text/html", "Document-Isolation-Policy": "isolate-and-require-corp" };
  return new Response(body, { status, headers });
}

worker.addEventListener("install", (event) => event.waitUntil(keep().then(() => worker.skipWaiting())));

worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim().then(() => prune(CACHE))));

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const [address] = request.url.split(/[?#]/);
  const isVisit = request.mode === "navigate" && request.method === "GET";
  if (isVisit && [SITE, PAGE, WORKSPACE].includes(address)) {
    const fresh = fetch(request, { cache: "reload" });
    event.waitUntil(tidy(fresh.then((response) => response.clone())));
    event.respondWith(load(fresh, address === SITE ? PAGE : address));
  } else if (inRelease(request.url)) {
    event.respondWith(address.endsWith("/annex.html") ? find(request).then(isolate) : find(request));
  } else if (isVisit && IS_LOCAL && address !== SEAT) {
    event.waitUntil(tidy(fetch(SITE, { cache: "no-store" })));
  }
});
