// The settings of the whole drawing: the walk's ends, the scale, the multiplier and the background.

import { button, dialog, input, menu, onChange, part, tell } from '../dom.js';
import { drawnLength, fromWorld } from '../model/geometry.js';
import { census } from '../model/words.js';
import { commit, state, update, watch } from '../store.js';
/** @import {Point} from '../model/types.js' */

/** The drawn length of the ruler whose real length is being asked for. */
let ruler = 1;

/** @param {Point} from @param {Point} to In the world. */
export function askDistance(from, to) {
  const { drawing } = state;
  ruler = drawnLength(drawing, [fromWorld(drawing, from), fromWorld(drawing, to)]);
  input('distance').value = String(Number((ruler * drawing.scale).toPrecision(4)));
  input('distance-metres').checked = Boolean(drawing.metres);
  dialog('calibration').showModal();
  input('distance').select();
}

/** @param {'scale' | 'multiplier'} key @param {number} value */
function setFactor(key, value, drawing = state.drawing) {
  if (value > 0 && value < Infinity) return commit({ ...drawing, [key]: value });
  tell(`The ${key} must be a number above 0.`, 'error');
  show();
}

function show() {
  const { drawing } = state;
  const { kind, size } = census(drawing);
  part('census').textContent = drawing.links.length
    ? `${kind}: ${size}`
    : 'Draw or open some streets to begin.';
  part('origin').textContent = drawing.start ?? 'Any vertex';
  part('origin').classList.toggle('quiet', drawing.start === undefined);
  Object.assign(part('fixed-end'), {
    hidden: drawing.end === undefined,
    textContent: `At ${drawing.end ?? ''}`,
  });
  menu('ending').value = drawing.end === undefined ? (drawing.open ? 'open' : 'closed') : 'fixed';
  input('scale').value = String(drawing.scale);
  input('multiplier').value = String(drawing.multiplier);
  button('no-background').hidden = !drawing.background;
}

export function setUpNetwork() {
  for (const key of /** @type {const} */ (['scale', 'multiplier']))
    onChange(key, (field) => setFactor(key, field.valueAsNumber));
  menu('ending').addEventListener('change', () =>
    commit({ ...state.drawing, end: undefined, open: menu('ending').value === 'open' || undefined }),
  );
  part('calibration-form').addEventListener('submit', () => {
    const scale = Number((input('distance').valueAsNumber / ruler).toPrecision(8));
    setFactor('scale', scale, { ...state.drawing, metres: input('distance-metres').checked || undefined });
    update({ tool: 'select' });
  });
  watch(['drawing'], show);
}
