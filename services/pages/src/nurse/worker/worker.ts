// Keeps the nurse page itself on the phone. Routes and reports are kept by the page, and the API is never cached.
declare const self: ServiceWorkerGlobalScope;
declare const VERSION: string;

const cacheName = `hhc-nurse-${VERSION}`;
const files = ["/nurse", "/nurse.js", "/nurse.css", "/nurse.webmanifest", "/icon.svg"];

async function install() {
  await (await caches.open(cacheName)).addAll(files);
  await self.skipWaiting();
}

async function dropEarlierVersions() {
  const earlier = (await caches.keys()).filter((name) => name.startsWith("hhc-nurse-") && name !== cacheName);
  await Promise.all(earlier.map((name) => caches.delete(name)));
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(dropEarlierVersions()));
self.addEventListener("fetch", (event) => {
  const url = new URL(event.request.url);
  if (url.origin === location.origin && files.includes(url.pathname)) {
    event.respondWith(caches.match(url.pathname, { cacheName }).then((kept) => kept ?? fetch(event.request)));
  }
});

export {};
