// Keeps the drawing in the browser. IndexedDB, since a city or an image outgrows localStorage.

import { part } from './dom.js';
import { replace, state, watch } from './store.js';
/** @import {Drawing} from './model/types.js' */

const STORE = 'drafts';

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function connect() {
  const request = indexedDB.open('giro-studio', 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  return result(request);
}

/**
 * A draft belongs to the content that the server started with, so it never hides a newer file.
 * @param {Drawing} [file]
 */
async function keyOf(file) {
  const digest = await crypto.subtle.digest(
    'SHA-256',
    new TextEncoder().encode(JSON.stringify(file ?? null)),
  );
  return new Uint8Array(digest).join();
}

/**
 * Brings back the last drawing, if there is one, and keeps each new one from now on.
 * @param {Drawing} [file] What the server was started with.
 * @returns {Promise<boolean>} Whether unsaved work came back.
 */
export async function keepDrafts(file) {
  const [key, database] = await Promise.all([keyOf(file), connect().catch(() => undefined)]);
  /** @type {{drawing: Drawing, isSaved: boolean} | undefined} */
  const draft =
    database && (await result(database.transaction(STORE).objectStore(STORE).get(key)).catch(() => {}));
  if (draft && !(file && draft.isSaved) && (draft.drawing.vertices.length || draft.drawing.background)) {
    replace(draft.drawing, draft.isSaved);
  }

  let writes = 0;
  watch(['drawing', 'saved'], () => {
    const [{ drawing }, isSaved, write] = [state, state.drawing === state.saved, ++writes];
    /** @param {string} text */
    const say = (text) => {
      if (write === writes) part('saved').textContent = isSaved ? '' : text;
    };
    const lost = () => say('Unsaved, and this browser cannot keep it');
    if (!database) return lost();
    say('Unsaved');
    const transaction = database.transaction(STORE, 'readwrite');
    transaction.objectStore(STORE).put({ drawing, isSaved }, key);
    transaction.oncomplete = () => say('Unsaved, kept in this browser');
    transaction.onabort = lost;
    transaction.commit();
  });
  return state.drawing !== state.saved;
}
