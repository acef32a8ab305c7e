// Numbers and findings as the user reads them.

/** @import {Drawing, Obstacle, Progress, Tour} from './types.js' */

/** @param {number} number @param {string} one */
export const count = (number, one, many = `${one}s`) =>
  `${number.toLocaleString('en')} ${number === 1 ? one : many}`;

/** Without the noise of binary fractions. @param {number} value */
export const figure = (value) => String(Number(value.toPrecision(12)));

/** @param {Drawing} drawing */
export const unitOf = (drawing) => (drawing.metres && drawing.multiplier === 1 ? ' m' : '');

/** @param {Drawing} drawing */
export function census({ vertices, links }) {
  const arcs = links.filter((link) => link.oneway).length;
  const sizes = [
    count(vertices.length, 'vertex', 'vertices'),
    count(links.length - arcs, 'edge'),
    count(arcs, 'arc'),
  ];
  const kinds = [arcs === 0 ? 'Undirected' : arcs === links.length ? 'Directed' : 'Mixed'];
  if (links.some((link) => link.reverse_cost !== undefined && link.reverse_cost !== link.cost))
    kinds.push('windy');
  if (links.some((link) => link.optional)) kinds.push('rural');
  return { kind: kinds.join(', '), size: sizes.join(', ') };
}

/** @param {Tour | Progress} result @param {string} unit @returns {[string, string][]} */
export function resultRows(result, unit) {
  /** @param {string | null} cost */
  const amount = (cost) => (cost === null ? null : cost + unit);
  /** @type {[string, string | null][]} */
  const rows = [
    ['Upper bound', amount(result.objective) ?? '–'],
    ['Lower bound', amount(result.bound) ?? '–'],
    ['Gap', result.gap === null ? '–' : `${Number((100 * result.gap).toPrecision(3))}%`],
    [
      'Time',
      result.seconds < 1 ? `${Math.ceil(1000 * result.seconds)} ms` : `${result.seconds.toFixed(1)} s`,
    ],
  ];
  if (result.type === 'tour') {
    rows.push(
      ['Deadhead', amount(result.deadhead)],
      ['Method', result.method],
      ['First triangular flows', result.triangular_flows?.toString() ?? null],
      ['First lower bound', amount(result.first_bound)],
      ['Cost of the GRASP', amount(result.grasp_objective)],
      ['Left out', result.dropped.length ? count(result.dropped.length, 'link') : null],
    );
  }
  return rows.flatMap(([label, value]) => (value === null ? [] : [[label, value]]));
}

/** @param {Obstacle} obstacle */
export const culprits = (obstacle) => [...obstacle.unreachable, ...obstacle.dead_ends, ...obstacle.exclusive];

/** One sentence for each finding. @param {Drawing} drawing @param {Obstacle} obstacle */
export function explain(drawing, obstacle) {
  const MOST_NAMES = 4;
  /** @param {number[]} links @param {string} fault */
  const sentence = (links, fault) => {
    const names = [
      ...new Set(
        links.map((at) => {
          const { name, from, to, oneway } = drawing.links[at];
          return name || `${from} ${oneway ? '→' : '–'} ${to}`;
        }),
      ),
    ];
    const more = names.length > MOST_NAMES ? ' and more' : '';
    return links.length
      ? [`${count(links.length, 'link')} ${fault}: ${names.slice(0, MOST_NAMES).join(', ')}${more}.`]
      : [];
  };
  return [
    ...(obstacle.end_unreachable
      ? [`The end “${obstacle.end}” cannot be reached from “${obstacle.start}”.`]
      : []),
    ...sentence(obstacle.unreachable, `cannot be reached from vertex “${obstacle.start}”`),
    ...sentence(obstacle.dead_ends, `would leave the walk with no way to vertex “${obstacle.end}”`),
    ...sentence(obstacle.exclusive, 'cannot both be on one walk'),
  ];
}
