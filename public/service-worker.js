// Keeps one whole release for use offline. scripts/finish-site.js fills in the two constants.
//
// A new release waits until the tabs of the old one have closed, so those keep finding their own
// workers here after the host has dropped them.
const RELEASE = "assets";
/** @type {string[]} */
const FILES = [];

const scope = /** @type {ServiceWorkerScope} */ (/** @type {unknown} */ (self));
// Other copies of the app, and other apps, may share this origin.
const family = `beetlelab ${scope.registration.scope} `;
const stored = (/** @type {Request | string} */ request) =>
  caches.match(request, { cacheName: family + RELEASE });

async function install() {
  const page = await fetch("./", { cache: "no-cache" });
  if (!(await page.clone().text()).includes(RELEASE))
    throw new Error("The host is between releases.");
  const cache = await caches.open(family + RELEASE);
  await cache.addAll(FILES);
  await cache.put("./", page);
}

async function activate() {
  const old = (await caches.keys()).filter(
    (name) => name.startsWith(family) && name !== family + RELEASE,
  );
  await Promise.all(old.map((name) => caches.delete(name)));
  await scope.clients.claim();
}

/**
 * The page comes from the host if it can, and the files that it names never change.
 * @param {Request} request
 */
async function respond(request) {
  if (request.mode !== "navigate") return (await stored(request)) ?? fetch(request);
  return fetch(request.url, { cache: "no-cache", redirect: "manual" }).catch(
    async () => (await stored("./")) ?? Response.error(),
  );
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(activate()));
scope.addEventListener("fetch", (event) => event.respondWith(respond(event.request)));
