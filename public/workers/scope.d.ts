// The globals of a worker, which TypeScript cannot load beside those of a page.

interface ServiceWorkerScope {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(): Promise<unknown[]> };
  skipWaiting(): Promise<void>;
  addEventListener(
    type: string,
    handler: (event: {
      request: Request;
      waitUntil(work: Promise<void>): void;
      respondWith(response: Promise<Response>): void;
    }) => void,
  ): void;
}

declare function importScripts(url: string): void;
declare function wasm_bindgen(options: { module_or_path: string }): Promise<unknown>;
