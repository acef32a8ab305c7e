// The server's routes.

/** @import {Answer, Drawing, Opened, Pass, Progress, Settings} from './model/types.js' */

const MAX_REQUEST_MIB = 64;
const GONE = 'The studio’s server does not answer. Start “runner studio” again; your drawing is still here.';

/** @param {string} route @param {RequestInit} [request] */
async function call(route, request) {
  const response = await fetch(`/api/v1/${route}`, request).catch(() => {
    throw new Error(GONE);
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ error: response.statusText }));
  throw new Error(refusal.error);
}

/** @param {string} route @param {object} body @param {AbortSignal} [signal] */
const post = (route, body, signal) => call(route, { method: 'POST', body: JSON.stringify(body), signal });

/** The background can be most of a drawing's bytes. @param {Drawing} drawing @param {Settings} settings */
const problem = (drawing, settings) => ({ ...settings, document: { ...drawing, background: undefined } });

/** @returns {Promise<Opened | null>} */
export const startingFile = async () => (await call('file')).json();

/** @param {File} file @param {Record<string, string>} options @returns {Promise<Opened>} */
export async function open(file, options) {
  // The server would hang up in mid-upload, and the browser then hides its reason.
  if (file.size > MAX_REQUEST_MIB << 20) {
    throw new Error(
      `${file.name}: the studio takes up to ${MAX_REQUEST_MIB} MiB; runner postman takes larger files`,
    );
  }
  const query = new URLSearchParams({ ...options, name: file.name });
  return (await call(`open?${query}`, { method: 'POST', body: file })).json();
}

/** @param {object} order @returns {Promise<Opened>} */
export const generate = async (order) => (await post('generate', order)).json();

/** @param {Drawing} drawing @param {Settings} settings @returns {Promise<Answer>} */
export const check = async (drawing, settings) => (await post('check', problem(drawing, settings))).json();

/** @param {number} id */
export const stop = (id) => post(`stop/${id}`, {});

/** @param {string} format @param {Drawing} drawing @param {Settings} settings @param {Pass[]} walk */
export const exportWalk = async (format, drawing, settings, walk) =>
  (await post(`export/${format}`, { ...problem(drawing, settings), walk })).blob();

/**
 * @param {Drawing} drawing @param {Settings} settings @param {(progress: Progress) => void} report
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
export async function solve(drawing, settings, report, signal) {
  const { body } = await post('solve', problem(drawing, settings), signal);
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ''; ;) {
    const chunk = await reader?.read().catch(() => undefined);
    if (!chunk || chunk.done) throw new Error(GONE);
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    for (const event of lines.map((line) => JSON.parse(line))) {
      if (event.error) throw new Error(event.error);
      if (event.type !== 'progress') return event;
      report(event);
    }
  }
}
