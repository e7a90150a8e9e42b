// Keeps the file of an import under way. It can be 25 MB, which only IndexedDB has room for.

const STORE = "files";
/** A tab that is closed in the middle of an import leaves its file behind. */
const KEPT_FOR = 7 * 24 * 60 * 60 * 1000;

/**
 * @template T
 * @param {(store: IDBObjectStore) => IDBRequest<T>} work
 * @returns {Promise<T>}
 */
function transact(work) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("beetlelab:import", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(STORE, "readwrite");
      const request = work(transaction.objectStore(STORE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

/** @param {string} id It starts with the time. @param {Uint8Array} bytes */
export function keep(id, bytes) {
  return transact((store) => {
    store.delete(IDBKeyRange.upperBound(String(Date.now() - KEPT_FOR)));
    return store.put(bytes, id);
  });
}

/** @param {string} id */
export const recall = (id) => transact((store) => store.get(id));

/** @param {string} id */
export const forget = (id) => transact((store) => store.delete(id));
