// The page's one state, and the history of its drawing.

import { blank, isSameProblem } from './model/edits.js';
/** @import {Route} from './model/route.js' */
/** @import {Answer, Drawing, Progress, Selected, Settings} from './model/types.js' */

/** @typedef {'select' | 'vertex' | 'edge' | 'arc' | 'move' | 'pan' | 'calibrate'} Tool */
/** @typedef {{drawing: Drawing, settings: Settings, answer: Answer, route?: Route}} Outcome */
/** @typedef {{drawing: Drawing, file: number}} Moment */

const MOST_UNDOS = 200;

/** @returns {Selected} */
export const nothing = () => ({ vertices: new Set(), links: new Set() });

const first = blank();

export const state = {
  drawing: first,
  /** Changes when the drawing is replaced rather than edited. */
  file: 0,
  /** The drawing as it was last opened or saved, or null if it is only in the browser. */
  saved: /** @type {Drawing | null} */ (first),
  past: /** @type {Moment[]} */ ([]),
  future: /** @type {Moment[]} */ ([]),
  /** What a drag in progress shows in place of the drawing. */
  preview: /** @type {Drawing | null} */ (null),
  selected: nothing(),
  tool: /** @type {Tool} */ ('select'),
  isWelcome: false,
  isSolving: false,
  progress: /** @type {Progress | null} */ (null),
  outcome: /** @type {Outcome | null} */ (null),
  isMultigraph: false,
  /** How many steps of the walk are done, with the fraction of the next. */
  position: 0,
  isPlaying: false,
};

/** @typedef {keyof typeof state} Key */
/** @type {{keys: Key[], react: () => void}[]} */
const watchers = [];
let files = 0;

/**
 * Calls `react` now, and after each change to one of the keys.
 * @param {Key[]} keys @param {() => void} react
 */
export function watch(keys, react) {
  watchers.push({ keys, react });
  react();
}

/** @param {Partial<typeof state>} change */
export function update(change) {
  const changed = /** @type {Key[]} */ (Object.keys(change)).filter((key) => change[key] !== state[key]);
  Object.assign(state, change);
  for (const { keys, react } of watchers) if (keys.some((key) => changed.includes(key))) react();
}

const now = () => ({ drawing: state.drawing, file: state.file });
const remembered = () => ({ past: [...state.past.slice(1 - MOST_UNDOS), now()], future: [], preview: null });
const fresh = () => ({ selected: nothing(), outcome: null, isWelcome: false, isPlaying: false });

/** Makes an edit, as one step to undo. @param {Drawing} drawing */
export function commit(drawing, selected = state.selected) {
  update({ ...remembered(), drawing, selected, isPlaying: false, isWelcome: false });
}

/** Puts another drawing in place. That too can be undone, so it needs no warning. @param {Drawing} drawing */
export function replace(drawing, isSaved = true) {
  const history = state.drawing === first ? {} : remembered();
  update({ ...history, ...fresh(), drawing, file: ++files, saved: isSaved ? drawing : null, tool: 'select' });
}

/** @param {'past' | 'future'} from @param {'past' | 'future'} to */
function travel(from, to) {
  const moment = state[from].at(-1);
  if (!moment || state.preview) return;
  const { vertices, links } = state.drawing;
  const keepsPositions =
    moment.drawing.vertices.length === vertices.length && moment.drawing.links.length === links.length;
  update({
    ...moment,
    [from]: state[from].slice(0, -1),
    [to]: [...state[to], now()],
    selected: keepsPositions ? state.selected : nothing(),
    isPlaying: false,
    ...(moment.file === state.file ? {} : fresh()),
  });
}

export const undo = () => travel('past', 'future');
export const redo = () => travel('future', 'past');

export const shownDrawing = () => state.preview ?? state.drawing;

/** The outcome, unless an edit has made it stale. */
export const currentOutcome = () =>
  state.outcome && isSameProblem(state.outcome.drawing, shownDrawing()) ? state.outcome : null;
