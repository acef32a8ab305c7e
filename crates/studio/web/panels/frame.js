// The parts round the canvas: the top bar, the tools, the hint and the first screen.

import { button, input, onChange, part } from '../dom.js';
import { commit, state, watch } from '../store.js';
/** @import {Tool} from '../store.js' */

/** @type {Record<Tool, string>} */
const HINTS = {
  select: 'Click to select, drag to move or to box. Scroll to zoom, right-drag to pan.',
  vertex: 'Click to add a vertex.',
  edge: 'Click from corner to corner to draw two-way streets. Esc ends the chain.',
  arc: 'Click from corner to corner to draw one-way streets. Esc ends the chain.',
  move: 'Drag to move the whole graph over its background.',
  pan: 'Drag to pan. Scroll to zoom.',
  calibrate: 'Click two points whose real distance you know.',
};

export function setUpFrame() {
  onChange('title', (field) => commit({ ...state.drawing, title: field.value.trim() }));
  watch(['drawing'], () => {
    input('title').value = state.drawing.title;
    document.title = `${state.drawing.title || 'Untitled'} – Giro Studio`;
  });
  watch(['past', 'future'], () => {
    button('undo').disabled = !state.past.length;
    button('redo').disabled = !state.future.length;
  });
  watch(['tool'], () => {
    part('board').dataset.tool = state.tool;
    part('hint').textContent = HINTS[state.tool];
    for (const tool of document.querySelectorAll('[data-command^="tool "]')) {
      tool.ariaPressed = String(tool.getAttribute('data-command') === `tool ${state.tool}`);
    }
  });
  watch(['isWelcome'], () => {
    part('welcome').hidden = !state.isWelcome;
    part('work').inert = state.isWelcome;
  });
}
