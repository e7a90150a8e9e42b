// Keeps the collection in IndexedDB. A change is a function, applied to what is stored at that
// moment, so two tabs keep each other's work. What cannot be stored stays in this tab.

/** `public/plots/bridge.js` looks for this name. */
const DATABASE = "beetlelab:figure";
const STORE = "items";
const KEY = "collection";
const VERSION = 1;

/** @typedef {(collection: Collection) => void} Change */

/** @returns {Collection} */
const blank = () => ({
  version: VERSION,
  width: 170,
  columns: { 85: 1, 170: 2 },
  panels: [],
  removed: [],
  caption: null,
});

const plotKey = (/** @type {string} */ id) => `plot:${id}`;

/** @param {Collection} collection */
const idsIn = ({ panels, removed }) =>
  [...panels, ...removed.map(({ panel }) => panel)].map(({ id }) => id);

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** @template T @param {(items: IDBObjectStore) => Promise<T>} work @returns {Promise<T>} */
async function transact(work) {
  const opening = indexedDB.open(DATABASE);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  const database = await answer(opening);
  const transaction = database.transaction(STORE, "readwrite");
  database.close();
  return new Promise((resolve, reject) => {
    const result = work(transaction.objectStore(STORE));
    result.catch((error) => {
      reject(error);
      if (!transaction.error) transaction.abort();
    });
    transaction.oncomplete = () => resolve(result);
    transaction.onabort = () => reject(transaction.error);
  });
}

class UnknownFormat extends Error {}

export class Store {
  collection = blank();
  /** @type {Map<string, FrozenPlot>} */
  plots = new Map();
  /** Those not stored yet. @type {Change[]} */
  pending = [];
  /** Why they are not. @type {"refused" | "unknown format" | undefined} */
  failure;
  /** Called when the collection or the failure may have changed. @type {(() => void)[]} */
  listeners = [];
  turn = Promise.resolve();

  /** @param {Change} change */
  change(change) {
    change(this.collection);
    this.pending.push(change);
    this.listeners.forEach((listener) => listener());
    return this.sync();
  }

  /** Stores what is pending, and takes up what other tabs have stored. Never rejects. */
  sync() {
    return (this.turn = this.turn.then(async () => {
      const changes = [...this.pending];
      try {
        const stored = await transact((items) => this.merge(items, changes));
        this.pending.splice(0, changes.length);
        this.pending.forEach((change) => change(stored));
        this.collection = stored;
        this.failure = undefined;
      } catch (error) {
        this.failure = error instanceof UnknownFormat ? "unknown format" : "refused";
      }
      this.listeners.forEach((listener) => listener());
    }));
  }

  /** @param {IDBObjectStore} items @param {Change[]} changes */
  async merge(items, changes) {
    /** @type {Collection} */
    const collection = (await answer(items.get(KEY))) ?? blank();
    if (collection.version !== VERSION) throw new UnknownFormat();
    const before = idsIn(collection);
    for (const id of before.filter((id) => !this.plots.has(id))) {
      const plot = await answer(items.get(plotKey(id)));
      if (plot?.version !== VERSION) throw new UnknownFormat();
      this.plots.set(id, plot);
    }
    if (!changes.length) return collection;
    changes.forEach((change) => change(collection));
    const after = idsIn(collection);
    for (const id of after) if (!before.includes(id)) items.put(this.plots.get(id), plotKey(id));
    for (const id of before) if (!after.includes(id)) items.delete(plotKey(id));
    items.put(collection, KEY);
    return collection;
  }
}
