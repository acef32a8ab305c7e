// What the pointer does on the canvas, tool by tool.

import { askDistance } from '../panels/network.js';
import { addLink, addVertex, moveVertices } from '../model/edits.js';
import { boxAround, distance } from '../model/geometry.js';
import { sceneOf } from '../model/scene.js';
import { commit, nothing, state, update, watch } from '../store.js';
import { camera, canvas, repaint, setOverlay, zoomBy } from './board.js';
import { COLOURS } from './pen.js';
/** @import {Tool} from '../store.js' */
/** @import {Point, Selected} from '../model/types.js' */

/**
 * @typedef {object} Gesture What follows a press. Its points are in the world.
 * @property {(to: Point) => void} [drag]
 * @property {(at: Point, wasDragged: boolean) => void} [release]
 */

/** In pixels: how near a click must be, and how far it may slip before it is a drag. */
const [VERTEX_REACH, LINK_REACH, SLIP] = [13, 8, 4];

/** @type {(Gesture & {pixel: Point, wasDragged: boolean}) | undefined} */
let gesture;
/** The first end of the link or the ruler that is being drawn. @type {Point | undefined} */
let anchor;

const scene = () => sceneOf(state.drawing);

/** Among short links the reach shrinks, or none of them could be picked. @param {Point} point */
function vertexAt(point) {
  const pixels = Math.min(VERTEX_REACH, Math.max(SLIP, (scene().typical * camera.zoom) / 4));
  return scene().vertexAt(point, pixels / camera.zoom);
}

/** @param {Point} point @returns {Selected | undefined} */
function pick(point) {
  const vertex = vertexAt(point);
  if (vertex !== undefined) return { ...nothing(), vertices: new Set([vertex]) };
  const link = scene().linkAt(point, LINK_REACH / camera.zoom);
  return link === undefined ? undefined : { ...nothing(), links: new Set([link]) };
}

/** @param {Selected} a @param {Selected} b @param {(inA: boolean, inB: boolean) => boolean} keep @returns {Selected} */
function combine(a, b, keep) {
  /** @param {keyof Selected} kind */
  const merged = (kind) =>
    new Set([...a[kind], ...b[kind]].filter((at) => keep(a[kind].has(at), b[kind].has(at))));
  return { vertices: merged('vertices'), links: merged('links') };
}

/** @param {Point} from @param {Set<number>} vertices @returns {Gesture} */
const moving = (from, vertices) => ({
  drag: (to) =>
    vertices.size &&
    update({ preview: moveVertices(state.drawing, vertices, [to[0] - from[0], to[1] - from[1]]) }),
  release: () => state.preview && commit(state.preview),
});

/** @param {Point} from @returns {Gesture} */
const panning = (from) => ({
  drag(to) {
    camera.pan((to[0] - from[0]) * camera.zoom, (to[1] - from[1]) * camera.zoom);
    repaint();
  },
});

/** @param {Point} from @param {Selected} kept @returns {Gesture} */
const boxing = (from, kept) => ({
  drag: (to) =>
    setOverlay((pen) => {
      const [[left, top], [right, bottom]] = [camera.toScreen(from), camera.toScreen(to)];
      pen.context.fillStyle = `${COLOURS.chosen}20`;
      pen.context.fillRect(left, top, right - left, bottom - top);
      pen.stroke([[from, [to[0], from[1]], to, [from[0], to[1]], from]], COLOURS.chosen, 1);
    }),
  release: (to) => update({ selected: combine(kept, scene().within(boxAround([from, to])), () => true) }),
});

/** @param {Point} at @param {boolean} isAdding @returns {Gesture} */
function selecting(at, isAdding) {
  const [hit, { selected }] = [pick(at), state];
  if (!hit) return boxing(at, isAdding ? selected : nothing());
  if (isAdding) {
    update({ selected: combine(selected, hit, (was, is) => was !== is) });
    return {};
  }
  const common = combine(selected, hit, (was, is) => was && is);
  if (!common.vertices.size && !common.links.size) update({ selected: hit });
  const move = moving(at, state.selected.vertices);
  return {
    ...move,
    release: (to, wasDragged) => (wasDragged ? move.release?.(to, true) : update({ selected: hit })),
  };
}

/** Draws a link from the anchor, making a vertex at each end that has none. @param {Point} to */
function extend(to) {
  const from = /** @type {Point} */ (anchor);
  let { drawing } = state;
  const [tail, head] = [vertexAt(from), vertexAt(to)];
  anchor = undefined;
  if (distance(from, to) * camera.zoom < SLIP || (tail !== undefined && tail === head)) return;
  /** @param {number | undefined} found @param {Point} point */
  const idAt = (found, point) => {
    if (found === undefined) drawing = addVertex(drawing, point);
    return drawing.vertices[found ?? drawing.vertices.length - 1].id;
  };
  const link = { from: idAt(tail, from), to: idAt(head, to), oneway: state.tool === 'arc' || undefined };
  commit(addLink(drawing, link), { ...nothing(), links: new Set([drawing.links.length]) });
  anchor = snapped(to);
}

/** @param {Point} point */
const snapped = (point) => scene().places[vertexAt(point) ?? -1] ?? point;

/** @param {Point} to */
function measure(to) {
  const from = /** @type {Point} */ (anchor);
  anchor = undefined;
  if (distance(from, to) * camera.zoom >= SLIP) askDistance(from, to);
}

/**
 * A line made by two clicks, or by one drag.
 * @param {Point} at @param {(to: Point) => void} finish @returns {Gesture}
 */
function ruling(at, finish) {
  const isSecond = anchor !== undefined;
  anchor ??= at;
  return {
    release(to, wasDragged) {
      if (anchor && (isSecond || wasDragged)) finish(to);
      if (wasDragged) anchor = undefined;
    },
  };
}

/** @type {Record<Tool, (at: Point, isAdding: boolean) => Gesture>} */
const TOOLS = {
  select: selecting,
  vertex(at) {
    if (vertexAt(at) !== undefined) return selecting(at, false);
    commit(addVertex(state.drawing, at), {
      ...nothing(),
      vertices: new Set([state.drawing.vertices.length]),
    });
    return {};
  },
  edge: (at) => ruling(snapped(at), extend),
  arc: (at) => ruling(snapped(at), extend),
  move: (at) => moving(at, new Set(state.drawing.vertices.keys())),
  pan: panning,
  calibrate: (at) => ruling(at, measure),
};

/** Shows what a click would do. @param {Point} at */
function hover(at) {
  canvas.classList.toggle('over', state.tool === 'select' && pick(at) !== undefined);
  const isLinking = state.tool === 'edge' || state.tool === 'arc';
  if (!isLinking && state.tool !== 'calibrate') return;
  const [from, to] = [anchor, isLinking ? snapped(at) : at];
  setOverlay((pen) => {
    if (to !== at) pen.disc(to, 16, `${COLOURS.chosen}50`);
    if (!from) return;
    pen.stroke([[from, to]], COLOURS.chosen, 2.5, [7, 5]);
    if (state.tool === 'arc') pen.arrows([[from, to]], COLOURS.chosen, 9);
    pen.disc(from, 4, COLOURS.chosen);
  });
}

/** Abandons a drag or a half-drawn line, and says whether there was one. */
export function cancelGesture() {
  const wasBusy = Boolean(gesture || anchor);
  gesture = anchor = undefined;
  setOverlay(undefined);
  update({ preview: null });
  return wasBusy;
}

/** @param {MouseEvent} event @returns {Point} */
const pixelOf = (event) => [event.offsetX, event.offsetY];

export function setUpTools() {
  canvas.addEventListener('pointerdown', (event) => {
    if (!event.isPrimary) return;
    // A field commits its text to the selection that it was typed for, before that changes.
    canvas.focus();
    canvas.setPointerCapture(event.pointerId);
    const pixel = pixelOf(event);
    const start = event.button === 0 ? TOOLS[state.tool] : panning;
    gesture = { ...start(camera.toWorld(pixel), event.shiftKey), pixel, wasDragged: false };
  });
  canvas.addEventListener('pointermove', (event) => {
    if (!event.isPrimary) return;
    const at = camera.toWorld(pixelOf(event));
    if (gesture) gesture.wasDragged ||= distance(gesture.pixel, pixelOf(event)) > SLIP;
    if (!gesture?.drag) hover(at);
    else if (gesture.wasDragged) gesture.drag(at);
  });
  canvas.addEventListener('pointerup', (event) => {
    if (!event.isPrimary) return;
    const ended = gesture;
    gesture = undefined;
    setOverlay(undefined);
    ended?.release?.(camera.toWorld(pixelOf(event)), ended.wasDragged);
  });
  canvas.addEventListener('pointercancel', cancelGesture);
  canvas.addEventListener('contextmenu', (event) => event.preventDefault());
  canvas.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small turns of the wheel with Ctrl.
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
      zoomBy(Math.exp(-pixels / 500), pixelOf(event));
    },
    { passive: false },
  );
  watch(['tool', 'file'], cancelGesture);
  // An undo may take away the vertex that a line starts from.
  watch(['drawing'], () => {
    anchor = undefined;
    setOverlay(undefined);
  });
}
