// The panel for a solve: its live bounds, and then its route or its obstacle.

import { button, element, fillTerms, part } from '../dom.js';
import { culprits, explain, resultRows, unitOf } from '../model/words.js';
import { currentOutcome, state, watch } from '../store.js';

/** @typedef {{badge: string, tone: string, cost?: string, rows?: [string, string][], text?: string[]}} Summary */

/** @returns {Summary | undefined} */
function summary() {
  const { progress, outcome, isSolving } = state;
  if (isSolving) {
    const unit = unitOf(state.drawing);
    const cost = progress?.objective ? progress.objective + unit : '…';
    return { badge: 'Solving', tone: 'busy', cost, rows: progress ? resultRows(progress, unit) : [] };
  }
  if (!outcome) return undefined;
  const { answer, drawing } = outcome;
  if (answer.type === 'obstacle') return { badge: 'No route', tone: 'bad', text: explain(drawing, answer) };
  if (answer.type === 'connected') {
    const scope = outcome.settings.largest_component ? ' of the largest part' : '';
    return { badge: 'Connected', tone: 'good', text: [`One walk can serve every required link${scope}.`] };
  }
  const [unit, isOptimal] = [unitOf(drawing), answer.status === 'optimal'];
  return {
    badge: isOptimal ? 'Optimal' : 'Best found',
    tone: isOptimal ? 'good' : 'fair',
    cost: answer.objective + unit,
    rows: resultRows(answer, unit),
    text: answer.walk.length ? [] : ['No link is required, so there is nothing to walk.'],
  };
}

function show() {
  const { isSolving, drawing } = state;
  const [shown, outcome] = [summary(), isSolving ? null : currentOutcome()];
  const isStale = state.outcome !== null && !outcome && !isSolving;
  button('solve').hidden = isSolving;
  button('stop').hidden = !isSolving;
  button('solve').disabled = button('check').disabled = isSolving || !drawing.links.length;
  part('result').hidden = !shown;
  if (!shown) return;
  part('result').classList.toggle('stale', isStale);
  Object.assign(part('status'), {
    textContent: isStale ? 'Stale' : shown.badge,
    className: `badge ${isStale ? 'fair' : shown.tone}`,
  });
  part('cost').textContent = shown.cost ?? '';
  fillTerms(part('figures'), shown.rows ?? []);
  const text = isStale ? ['The drawing has changed since. Solve again, or undo.'] : (shown.text ?? []);
  part('findings').replaceChildren(...text.map((sentence) => element('p', sentence)));

  part('remedies').hidden = outcome?.answer.type !== 'obstacle' || !culprits(outcome.answer).length;
  button('solve-largest').hidden = Boolean(outcome?.settings.largest_component);
  part('outputs').hidden = !outcome?.route?.steps.length;
  button('gpx').disabled = !drawing.geographic;
}

export function setUpResult() {
  watch(['drawing', 'outcome', 'isSolving', 'progress'], show);
}
