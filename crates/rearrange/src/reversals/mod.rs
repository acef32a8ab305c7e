//! Sorting a signed order by reversals, optimally.
//!
//! Hannenhalli and Pevzner's formula gives the distance in near-linear time, so a reversal can be
//! tried and then judged. Their theory says where one that works is to be found.

mod hurdles;
mod signs;

use graph_core::Clock;

pub(crate) use self::hurdles::Hurdles;
pub(crate) use self::signs::choose_signs;
use crate::Operation;
use crate::order::{apply, find, oriented_reversal, places, reversal};

/// If the clock stops, the rest is sorted gene by gene, with up to two reversals each.
pub(crate) fn sort(mut genes: Vec<i32>, clock: &Clock) -> Vec<Operation> {
    let (mut hurdles, mut operations) = (Hurdles::default(), Vec::new());
    let mut distance = hurdles.distance(&genes);
    // Most oriented reversals are safe, so they are judged in batches that grow while they pass.
    let (mut batch, mut cursor) = (1, 0);
    while distance > 0 && !clock.should_stop() {
        hurdles.distance(&genes);
        let clearing = hurdles.clearing_reversals();
        let mut judge = |steps: &[Operation], after: &[i32]| {
            !steps.is_empty() && hurdles.distance(after) + steps.len() == distance
        };
        let passed = if clearing.is_empty() {
            let (steps, after) = oriented_steps(&genes, batch, &mut cursor, clock);
            Some((steps, after)).filter(|(steps, after)| judge(steps, after))
        } else {
            let tries = clearing.into_iter().take_while(|_| !clock.should_stop()).map(|step| {
                let mut after = genes.clone();
                apply(&mut after, step);
                (vec![step], after)
            });
            let Some(found) = { tries }.find(|(steps, after)| judge(steps, after)) else { break };
            Some(found)
        };
        if let Some((steps, after)) = passed {
            (genes, distance, batch) = (after, distance - steps.len(), (2 * batch).min(distance));
            operations.extend(steps);
        } else {
            batch = batch.div_ceil(2);
        }
    }
    for gene in 1..genes.len() - 1 {
        let place = find(&genes, gene, gene);
        for (last, is_needed) in
            [(place, place > gene), (gene, (genes[place] < 0) == (place == gene))]
        {
            if is_needed {
                operations.push(reversal(gene - 1, last));
                apply(&mut genes, reversal(gene - 1, last));
            }
        }
    }
    operations
}

/// Up to `count` oriented reversals in a row, and the order after them. The cursor moves on, so
/// that repeated calls try every first step.
fn oriented_steps(
    genes: &[i32],
    count: usize,
    cursor: &mut usize,
    clock: &Clock,
) -> (Vec<Operation>, Vec<i32>) {
    let (mut genes, mut steps) = (genes.to_vec(), Vec::new());
    let (mut places, pairs) = (places(&genes), genes.len() - 1);
    while steps.len() < count && !clock.should_stop() {
        let found = (0..pairs).find_map(|_| {
            *cursor = (*cursor + 1) % pairs;
            oriented_reversal(&genes, &places, *cursor)
        });
        let Some(step @ Operation::Reversal { i, j }) = found else { break };
        apply(&mut genes, step);
        (i..=j).for_each(|place| places[genes[place].unsigned_abs() as usize] = place);
        steps.push(step);
    }
    (steps, genes)
}
