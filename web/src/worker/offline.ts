// The service worker. It keeps one whole version of the site, and an update waits until the old one's tabs are closed.

declare const self: ServiceWorkerGlobalScope;
declare const FILES: Record<string, string>;

/** Another copy of the site may lie on the same host. */
const CACHE = `widthpot ${self.registration.scope}`;
const PATIENCE_MS = 3000;

const located = (name: string) => new URL(name, self.registration.scope).href;
const own = Object.values(FILES).map(located);

async function keepAll(): Promise<void> {
  const cache = await caches.open(CACHE);
  for (const file of own) {
    if (!(await cache.match(file))) await cache.add(file);
  }
}

async function dropOthers(): Promise<void> {
  const cache = await caches.open(CACHE);
  const others = (await cache.keys()).filter((request) => !own.includes(request.url));
  await Promise.all(others.map((request) => cache.delete(request)));
  await self.clients.claim();
}

const kept = (address: string) => caches.match(address, { cacheName: CACHE, ignoreVary: true });

/** The newest page if the network gives it soon, and otherwise the kept one. */
async function page(request: Request): Promise<Response> {
  const newest = fetch(request);
  const late = new Promise<null>((resolve) => setTimeout(resolve, PATIENCE_MS, null));
  const response = await Promise.race([newest.catch(() => null), late]);
  if (response && response.status < 500) return response;
  const copy = await kept(located(FILES["index.page"] ?? ""));
  return copy ? new Response(copy.body, { headers: { "Content-Type": "text/html; charset=utf-8" } }) : newest;
}

self.addEventListener("install", (event) => event.waitUntil(keepAll()));
self.addEventListener("activate", (event) => event.waitUntil(dropOthers()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (["./", "index.html"].map(located).includes(request.url.replace(/[?#].*/, ""))) {
    event.respondWith(page(request));
  } else if (request.url.startsWith(self.registration.scope)) {
    event.respondWith(kept(request.url).then((copy) => copy ?? fetch(request)));
  }
});

export {};
