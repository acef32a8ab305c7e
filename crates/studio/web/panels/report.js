// The route report, for reading and for printing.

import { Camera } from '../canvas/camera.js';
import { Pen } from '../canvas/pen.js';
import { paint } from '../canvas/picture.js';
import { dialog, element, fillTerms, find, part } from '../dom.js';
import { census, count, figure, resultRows, unitOf } from '../model/words.js';
import { currentOutcome, state } from '../store.js';

/** A longer table would hold up the page, and run to over fifty sheets. */
const MOST_ROWS = 2000;
/** Enough pixels for print. */
const DENSITY = 2.5;

export function showReport() {
  const route = currentOutcome()?.route;
  if (!route?.steps.length) return;
  const [{ drawing }, { steps, tour, multigraph }] = [state, route];
  const [{ kind, size }, unit] = [census(drawing), unitOf(drawing)];

  part('report-title').textContent = drawing.title || 'Untitled';
  part('report-network').textContent = `${kind}: ${size}`;
  fillTerms(part('report-figures'), [
    ['Total cost', tour.objective + unit],
    ['Status', tour.status === 'optimal' ? 'proved optimal' : 'feasible'],
    ['Origin', steps[0].from],
    ['End', steps[steps.length - 1].to],
    ...resultRows(tour, unit),
  ]);
  part('report-walk').textContent = [steps[0].from, ...steps.map((step) => step.to)].join(' → ');
  part('report-steps').replaceChildren(
    ...steps.slice(0, MOST_ROWS).map((step, at) => {
      const cells = [
        at + 1,
        step.from,
        step.to,
        step.name,
        step.isExtra ? 'extra' : '',
        figure(step.cost),
        figure(step.total),
      ];
      return element('tr', ...cells.map((cell) => element('td', String(cell))));
    }),
  );
  part('report-rest').textContent =
    steps.length > MOST_ROWS
      ? `The CSV export lists the other ${count(steps.length - MOST_ROWS, 'step')} too.`
      : '';

  const camera = new Camera(720, 420);
  camera.fit(multigraph.extent, [44, 36, 44, 36]);
  const pen = new Pen(find('report-picture', HTMLCanvasElement), camera, DENSITY);
  paint(pen, { scene: multigraph, route }, steps.length, { paper: '#fff' });
  dialog('report').showModal();
}
