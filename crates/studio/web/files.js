// Opening, generating, saving and exporting.

import * as api from './api.js';
import { camera, fitAll } from './canvas/board.js';
import { attempt, dialog, dismiss, download, input, menu, part, tell } from './dom.js';
import { boxAround, fromWorld } from './model/geometry.js';
import { commit, currentOutcome, replace, state, update } from './store.js';
/** @import {Opened} from './model/types.js' */

/** Base64 makes it a third larger, and the saved document must still fit in a request. */
const MAX_IMAGE_MIB = 24;

/** @param {string} extension */
const fileName = (extension) => `${state.drawing.title || 'Untitled'}.${extension}`;

/** @param {Opened} opened */
function show({ document, notes }, isSaved = true) {
  replace(document, isSaved);
  if (notes.length) tell(notes.join('\n'));
  else dismiss();
}

/** The reading options that the user has set. */
function readOptions() {
  const options = {
    network: menu('read-network').value,
    snap: input('read-snap').value,
    free_moves: input('read-free-moves').checked ? 'true' : '',
    directed: input('read-directed').checked ? 'true' : '',
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value));
}

/** @param {File} file */
async function open(file) {
  if (/^image\/(png|jpeg|webp|gif|bmp|svg)/.test(file.type)) return setBackground(file);
  tell(`Reading ${file.name}…`);
  show(await api.open(file, readOptions()));
}

/** @param {string} name */
export async function openExample(name) {
  show({ document: await (await fetch(`examples/${name}.json`)).json(), notes: [] });
}

/** Lays an image in the middle of the view. @param {File} file */
async function setBackground(file) {
  if (file.size > MAX_IMAGE_MIB << 20)
    throw new Error(`${file.name}: an image may have up to ${MAX_IMAGE_MIB} MiB`);
  const image = new Image();
  image.src = await new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(String(reader.result));
    reader.readAsDataURL(file);
  });
  await image.decode().catch(() => {
    throw new Error(`${file.name}: this is not an image that the browser can show`);
  });
  const [left, top, right, bottom] = camera.box();
  const size = 0.45 * Math.min((right - left) / image.width, (bottom - top) / image.height);
  const [x, y, { drawing }] = [(left + right) / 2, (top + bottom) / 2, state];
  const bounds = boxAround(
    [-size, size].map((it) => fromWorld(drawing, [x + it * image.width, y + it * image.height])),
  );
  commit({ ...drawing, background: { image: image.src, bounds } });
  if (!drawing.vertices.length) fitAll();
  tell('The image is now the background. Press Calibrate to give it a scale, then trace its streets.');
}

export function save() {
  const { drawing } = state;
  // One vertex or link a line, so that a document is readable and compares well.
  const fields = Object.entries(drawing)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const rows = Array.isArray(value) && value.map((row) => `\n    ${JSON.stringify(row)}`);
      return `  "${key}": ${rows ? `[${rows.join(',')}\n  ]` : JSON.stringify(value)}`;
    });
  download(new Blob([`{\n${fields.join(',\n')}\n}\n`], { type: 'application/json' }), fileName('giro.json'));
  update({ saved: drawing });
}

/** @param {string} format */
export async function exportRoute(format) {
  const outcome = currentOutcome();
  if (!outcome?.route) return;
  download(
    await api.exportWalk(format, state.drawing, outcome.settings, outcome.route.tour.walk),
    fileName(format),
  );
}

async function generate() {
  const [vertices, edges, arcs, seed] = ['vertices', 'edges', 'arcs', 'seed'].map(
    (name) => input(`generate-${name}`).valueAsNumber,
  );
  const [layout, unit_costs] = [menu('generate-layout').value, input('generate-unit').checked];
  try {
    show(await api.generate({ layout, vertices, edges, arcs, seed, unit_costs }), false);
    part('generate-error').textContent = '';
    dialog('generator').close();
  } catch (error) {
    part('generate-error').textContent = /** @type {Error} */ (error).message;
  }
}

export function setUpFiles() {
  for (const [id, take] of /** @type {const} */ ([
    ['file', open],
    ['image', setBackground],
  ])) {
    const chooser = input(id);
    chooser.addEventListener('change', () => {
      const file = chooser.files?.[0];
      // Otherwise choosing the same file again would not be a change.
      chooser.value = '';
      if (file) attempt(() => take(file));
    });
  }
  part('generate-form').addEventListener('submit', (event) => {
    event.preventDefault();
    generate();
  });
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    part('drop').hidden = false;
  });
  addEventListener('dragleave', (event) => {
    if (!event.relatedTarget) part('drop').hidden = true;
  });
  addEventListener('drop', (event) => {
    part('drop').hidden = true;
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    attempt(() => open(file));
  });
}
