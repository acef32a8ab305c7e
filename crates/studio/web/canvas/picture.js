// Paints a network, with as much detail as the zoom leaves room for.

import { addTo } from '../model/groups.js';
import { along, clamp, corners, heading, lengthOf, overlap, toWorld, widestGap } from '../model/geometry.js';
import { COLOURS, readsBackward } from './pen.js';
/** @import {Pen} from './pen.js' */
/** @import {Route} from '../model/route.js' */
/** @import {Scene} from '../model/scene.js' */
/** @import {Selected} from '../model/types.js' */

/**
 * @typedef {object} Picture All that decides the look of a network, but for the walk's progress.
 * @property {Scene} scene
 * @property {Route} [route] The walk to colour it by. The scene may be its multigraph.
 * @property {Route} [stale] A walk of an earlier drawing.
 * @property {Set<number>} [faults]
 * @property {Selected} [selected]
 * @property {HTMLImageElement} [image]
 */

/** The pixels of a typical link from which there is room for text, and for dots at the vertices. */
const LABELLED = 56;
const DOTTED = 22;
const MOST_LABELS = 400;
const CROWD = 2000;
/** How far a label or a halo may reach from its link or vertex, in pixels. */
export const FRINGE = 60;

/** @param {Picture} picture */
export const isMultigraph = ({ scene, route }) => route !== undefined && scene !== route.scene;

/** @param {Pen} pen @param {Scene} scene */
const spacing = (pen, scene) => scene.typical * pen.camera.zoom;

/**
 * Lines of one pixel are much the quickest to draw, and only a crowd gets them.
 * @param {Pen} pen @param {Scene} scene
 */
export const lineWidth = (pen, scene) =>
  spacing(pen, scene) < DOTTED && scene.lines.length > CROWD ? 1 : clamp(spacing(pen, scene) / 22, 1.5, 3);

/** @param {Picture} picture @param {number} at @param {number} done */
export function colourOf(picture, at, done) {
  const { route, faults } = picture;
  if (faults?.has(at)) return COLOURS.fault;
  if (!route) return COLOURS.street;
  if (isMultigraph(picture))
    return at >= done ? COLOURS.waiting : route.steps[at].isExtra ? COLOURS.extra : COLOURS.served;
  return route.firstExtra[at] < done
    ? COLOURS.extra
    : route.firstPass[at] < done
      ? COLOURS.served
      : COLOURS.waiting;
}

/** @param {Pen} pen @param {Picture} picture @param {number[]} links @param {number} done The steps walked. */
export function paintLinks(pen, picture, links, done) {
  const { scene } = picture;
  const width = lineWidth(pen, scene);
  /** @type {Map<string, number[]>} */
  const byColour = new Map();
  for (const at of links) {
    const colour = colourOf(picture, at, done);
    addTo(byColour, colour, at);
  }
  for (const [colour, group] of byColour) {
    /** @param {'optional' | 'oneway'} flag @param {boolean} value */
    const having = (flag, value) =>
      group.filter((at) => Boolean(scene.drawing.links[at][flag]) === value).map((at) => scene.lines[at]);
    const weight = colour === COLOURS.fault && !picture.route ? width + 1.5 : width;
    pen.stroke(having('optional', false), colour, weight);
    pen.stroke(having('optional', true), colour, weight, [2 * width + 1, 2 * width]);
    if (width > 1) pen.arrows(having('oneway', true), colour, 2 + 2.2 * width);
  }
}

/** @param {Pen} pen @param {Scene} scene @param {number[]} links */
function labelLinks(pen, scene, links) {
  /** @param {number} cost */
  const brief = (cost) => {
    const value = cost * scene.drawing.multiplier;
    return String(value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
  };
  for (const at of links) {
    const [link, line] = [scene.drawing.links[at], scene.lines[at]];
    const pixels = lengthOf(line) * pen.camera.zoom;
    const span = Math.min(0.5, 30 / pixels);
    const [before, point, after] = [0.5 - span, 0.5, 0.5 + span].map((share) => along(line, share).point);
    const [angle, room] = [heading(before, after), pixels - 28];
    const costs = [scene.cost(link), link.reverse_cost].filter((cost) => cost !== undefined).map(brief);
    if (readsBackward(angle)) costs.reverse();
    const text = costs.length > 1 ? `← ${costs[1]}   ${costs[0]} →` : costs[0];
    pen.label(text, point, { colour: COLOURS.street, angle, below: 12, room });
    if (link.name) pen.label(link.name, point, { colour: '#334155', angle, below: -12, room });
  }
}

/** By vertex id: the headings in which some links leave it. @param {Scene} scene @param {number[]} links */
function departures(scene, links) {
  /** @type {Map<string, number[]>} */
  const headings = new Map();
  for (const at of links) {
    const [{ from, to }, line] = [scene.drawing.links[at], scene.lines[at]];
    addTo(headings, from, heading(line[0], line[1]));
    addTo(headings, to, heading(line[line.length - 1], line[line.length - 2]));
  }
  return headings;
}

/** @param {Pen} pen @param {Picture} picture @param {number[]} links Those in view. @param {boolean} hasLabels */
function paintVertices(pen, { scene, selected }, links, hasLabels) {
  const headings = departures(scene, hasLabels ? links : []);
  const { vertices, start, end } = scene.drawing;
  const [box, isDotted] = [
    pen.camera.box(FRINGE),
    spacing(pen, scene) >= DOTTED || vertices.length < MOST_LABELS,
  ];
  scene.places.forEach((place, at) => {
    const { id } = vertices[at];
    const role = id === start ? COLOURS.origin : id === end ? COLOURS.end : undefined;
    const isChosen = selected?.vertices.has(at);
    if (!(isDotted || role || isChosen) || !overlap(box, [...place, ...place])) return;
    const isInside = hasLabels && id.length <= 3;
    const radius = isInside ? 11 : role ? 7 : hasLabels ? 5 : 2;
    if (isChosen) pen.disc(place, radius + (isDotted ? 5 : 0), COLOURS.chosen);
    else if (radius === 2) pen.disc(place, radius, COLOURS.street);
    if (radius > 2) pen.disc(place, radius, role ?? '#fff', role ? '#fff' : '#475569');
    if (isInside) pen.label(id, place, { colour: role ? '#fff' : COLOURS.ink, halo: false, below: 0.5 });
    // A map's long serial numbers say nothing to a reader.
    const name = hasLabels && !isInside && !/^\d{6}/.test(id) && id;
    const text = [name, role && (id === start ? 'Origin' : 'End')].filter(Boolean).join(' · ');
    if (text) pen.tag(text, place, radius + 5, widestGap(headings.get(id) ?? []), role ?? COLOURS.ink);
  });
}

/** @param {Pen} pen @param {Scene} scene @param {HTMLImageElement} image */
function paintBackground({ context, camera }, { drawing }, image) {
  if (!drawing.background) return;
  const [[left, bottom], [right, top]] = corners(drawing.background.bounds).map((corner) =>
    camera.toScreen(toWorld(drawing, corner)),
  );
  context.globalAlpha = 0.6;
  context.drawImage(image, left, top, right - left, bottom - top);
  context.globalAlpha = 1;
}

/**
 * @param {Pen} pen @param {Picture} picture @param {number} done The steps walked.
 * @param {{paper?: string, trail?: () => void}} extras `trail` paints over the links, but under the vertices.
 */
export function paint(pen, picture, done, { paper = COLOURS.paper, trail } = {}) {
  const { scene, stale, selected, image } = picture;
  const box = pen.camera.box(FRINGE);
  const [links, width] = [scene.linksTouching(box), lineWidth(pen, scene)];
  pen.clear(paper);
  if (image) paintBackground(pen, scene, image);
  if (stale) {
    const walked = stale.scene.linksTouching(box).filter((at) => stale.firstPass[at] < Infinity);
    pen.stroke(
      walked.map((at) => stale.scene.lines[at]),
      COLOURS.stale,
      width > 1 ? 3.5 * width : 1,
    );
  }
  if (selected?.links.size && !isMultigraph(picture)) {
    const chosen = links.filter((at) => selected.links.has(at)).map((at) => scene.lines[at]);
    pen.stroke(chosen, `${COLOURS.chosen}70`, 3.5 * width);
  }
  paintLinks(pen, picture, links, done);
  trail?.();
  const hasLabels = spacing(pen, scene) >= LABELLED && links.length <= MOST_LABELS;
  if (hasLabels && !isMultigraph(picture)) labelLinks(pen, scene, links);
  paintVertices(pen, picture, links, hasLabels);
}
