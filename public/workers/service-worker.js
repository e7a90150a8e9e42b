// Keeps whole releases for use offline. scripts/site/finish-site.js fills in the constants.
//
// A new release is used as soon as it is stored. The old ones stay for as long as any tab is open,
// since a tab loads its workers late, when the host may have dropped them.
const RELEASE = "assets";
/** @type {string[]} */
const FILES = [];

/** Milliseconds for which the host may keep a visitor waiting, if there is a stored page. */
const PATIENCE = 1500;

const scope = /** @type {ServiceWorkerScope} */ (/** @type {unknown} */ (self));
// Other copies of the app, and other apps, may share this origin.
const family = `beetlelab ${scope.registration.scope} `;
const releases = async () => (await caches.keys()).filter((name) => name.startsWith(family));

async function install() {
  const page = await fetch("./", { cache: "no-cache" });
  if (!(await page.clone().text()).includes(RELEASE))
    throw new Error("The host is between releases.");
  const cache = await caches.open(family + RELEASE);
  await cache.addAll(FILES);
  await cache.put("./", page);
  await scope.skipWaiting();
}

async function dropOldReleases() {
  const tabs = await scope.clients.matchAll();
  const old = (await releases()).filter((name) => name !== family + RELEASE);
  if (tabs.length || scope.registration.installing || scope.registration.waiting) return;
  await Promise.all(old.map((name) => caches.delete(name)));
}

/**
 * From the newest release that has it, which may be newer than this worker.
 * @param {Request | string} request
 */
async function stored(request) {
  for (const cacheName of (await releases()).reverse()) {
    const found = await caches.match(request, { cacheName, ignoreVary: true });
    if (found) return found;
  }
}

/** The whole page, since a host may also stall after its headers. @param {string} url */
async function fromHost(url) {
  const response = await fetch(url, { cache: "no-cache", redirect: "manual" });
  await response.clone().arrayBuffer();
  return response;
}

/** From the host, unless it is down, slow or out of reach. @param {Request} request */
async function page(request) {
  await dropOldReleases();
  const asked = fromHost(request.url).catch(() => {});
  /** @type {Promise<void>} */
  const impatience = new Promise((resolve) => setTimeout(resolve, PATIENCE));
  const fresh = await Promise.race([asked, impatience]);
  if (fresh && fresh.status < 500) return fresh;
  return (await stored("./")) ?? (await asked) ?? Response.error();
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(scope.clients.claim()));
// At the root of a site, every other page is in scope too. Those are left to the browser.
scope.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope.registration.scope)) return;
  const [path] = request.url.slice(scope.registration.scope.length).split(/[?#]/);
  if (request.mode === "navigate" && ["", "index.html"].includes(path)) {
    event.respondWith(page(request));
  } else if (/^assets-[0-9a-f]{12}\//.test(path)) {
    // Its name gives its release, so a stored copy is never stale.
    event.respondWith(stored(request).then((found) => found ?? fetch(request)));
  }
});
