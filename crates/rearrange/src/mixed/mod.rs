//! Sorting by reversals and transpositions.
//!
//! [`sort`] follows the cycles of a signed order, and gains at least one cycle for each operation.
//! It stands in for the algorithm of Rahman, Shatabda and Hasan, which the thesis only cites, and
//! has the same guarantee of b − c. [`shorten`] then looks for something better.

mod beam;

use graph_core::Clock;

pub(crate) use self::beam::shorten;
use crate::Operation;
use crate::order::{Cycles, apply, find, oriented_reversal, places, reversal, transposition};

/// If the clock stops, the rest is sorted gene by gene, with up to two operations each.
pub(crate) fn sort(mut genes: Vec<i32>, clock: &Clock) -> Vec<Operation> {
    let (mut cycles, mut operations) = (Cycles::of(&genes), Vec::new());
    while cycles.deficit() > 0 && !clock.should_stop() {
        let steps = match splitting_transposition(&cycles)
            .or_else(|| splitting_reversal(&genes, &cycles))
        {
            Some(step) => vec![step],
            None => block_interchange(&genes),
        };
        steps.iter().for_each(|&step| apply(&mut genes, step));
        operations.extend(steps);
        cycles.trace(&genes);
    }
    for gene in 1..genes.len() - 1 {
        while genes[gene] != gene as i32 {
            let place = find(&genes, gene, gene);
            let step = if genes[place] < 0 {
                reversal(gene - 1, place)
            } else {
                let strip = genes[place..].iter().zip(gene as i32..).take_while(|(a, b)| *a == b);
                transposition([gene - 1, place - 1, place + strip.count() - 1])
            };
            apply(&mut genes, step);
            operations.push(step);
        }
    }
    operations
}

/// A transposition that cuts a cycle in three: at three gaps that the cycle crosses rightwards, and
/// meets from right to left. Of those found, one that leaves the most odd cycles, since an even one
/// cannot be sorted by such steps alone.
fn splitting_transposition(cycles: &Cycles) -> Option<Operation> {
    let (mut best, mut unseen) = (None, 0);
    for (gap, &cycle) in cycles.of_gap.iter().enumerate() {
        if cycle < unseen {
            continue;
        }
        unseen += 1;
        if cycles.grey[2 * gap] / 2 == gap {
            continue;
        }
        for start in [2 * gap, 2 * gap + 1] {
            let next = |&place: &usize| Some(cycles.grey[place ^ 1]).filter(|&next| next != start);
            let tour: Vec<usize> = std::iter::successors(Some(start), next).collect();
            let rightwards: Vec<usize> =
                (0..tour.len()).filter(|&step| tour[step].is_multiple_of(2)).collect();
            for index in 0..if rightwards.len() < 3 { 0 } else { rightwards.len() } {
                let steps = [0, 1, 2].map(|ahead| rightwards[(index + ahead) % rightwards.len()]);
                let [a, b, c] = steps.map(|step| tour[step] / 2);
                if u8::from(a < b) + u8::from(b < c) + u8::from(c < a) != 1 {
                    continue;
                }
                let length =
                    |side: usize| (steps[(side + 1) % 3] + tour.len() - steps[side]) % tour.len();
                let odd = (0..3).map(|side| length(side) % 2).sum::<usize>() - tour.len() % 2;
                if odd == 2 {
                    return Some(transposition([a, b, c]));
                }
                best = best.or(Some(transposition([a, b, c])));
            }
        }
    }
    best
}

/// A reversal that adds a cycle, in an even cycle if there is a choice.
fn splitting_reversal(genes: &[i32], cycles: &Cycles) -> Option<Operation> {
    let mut lengths = vec![0; cycles.count];
    cycles.of_gap.iter().for_each(|&cycle| lengths[cycle] += 1);
    let places = places(genes);
    let steps = (0..genes.len() - 1).filter_map(|gene| {
        let gap = places[gene] - usize::from(genes[places[gene]] < 0);
        Some((lengths[cycles.of_gap[gap]] % 2, oriented_reversal(genes, &places, gene)?))
    });
    steps.min_by_key(|step| step.0).map(|step| step.1)
}

/// Christie's exchange of two blocks in a positive order, which adds two cycles, as transpositions.
fn block_interchange(genes: &[i32]) -> Vec<Operation> {
    let places = places(genes);
    let low = genes.iter().zip(0..).take_while(|(gene, place)| *gene == place).count();
    let high = (low..places[low]).fold(low, |high, place| high.max(genes[place] as usize));
    let [a, b, c, d] = [low - 1, places[high], places[low] - 1, places[high + 1] - 1];
    let mut steps = vec![transposition([a, c, d])];
    steps.extend((b < c).then(|| transposition([a + d - c, b + d - c, d])));
    steps
}
