//! Beam search on breakpoints. An unsigned order keeps its freedom of signs to the end here, which
//! is worth more than following any one decomposition.

use std::collections::BinaryHeap;

use foldhash::{HashSet, HashSetExt};
use graph_core::{Clock, Cost, Progress};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::order::{apply, find, places, reversal, transposition};
use crate::{Operation, Permutation};

/// The widths tried, in turn. The search ends after the last.
const WIDTHS: [usize; 5] = [1, 4, 32, 256, 1024];
/// A beam holds no more genes than this.
const MOST_GENES: usize = 1 << 24;

/// Replaces `best` with any shorter sequence that is found, until it meets `bound`.
pub(crate) fn shorten(
    permutation: &Permutation,
    best: &mut Vec<Operation>,
    bound: usize,
    clock: &Clock,
) {
    let mut rng = ChaCha8Rng::seed_from_u64(clock.limits().seed());
    let rules = Rules { is_signed: permutation.is_signed() };
    let genes = permutation.capped();
    for width in WIDTHS {
        if best.len() <= bound || width > 1 && width * genes.len() > MOST_GENES {
            return;
        }
        let values = (Some(best.len() as Cost), Some(bound as Cost));
        clock.report(Progress::new("beam search", width as u64).with_values(values.0, values.1));
        if let Some(shorter) = rules.search(&genes, width, best.len() - 1, &mut rng, clock) {
            *best = shorter;
        }
    }
}

#[derive(Clone, Copy)]
struct Rules {
    is_signed: bool,
}

impl Rules {
    /// A sequence of `most` operations or fewer.
    fn search(
        self,
        genes: &[i32],
        width: usize,
        most: usize,
        rng: &mut ChaCha8Rng,
        clock: &Clock,
    ) -> Option<Vec<Operation>> {
        let breakpoints = genes.windows(2).filter(|pair| !self.fit(pair[0], pair[1])).count();
        let mut beam = vec![(breakpoints, genes.to_vec())];
        // For each level, the parent and the last operation of each member.
        let mut history: Vec<Vec<(usize, Operation)>> = Vec::new();
        while beam.first()?.0 > 0 {
            let (mut ranks, mut moves) = (BinaryHeap::new(), Vec::new());
            for (parent, (breakpoints, genes)) in beam.iter().enumerate() {
                if clock.should_stop() {
                    return None;
                }
                self.moves(genes, |gain, operation| {
                    let left = breakpoints - gain;
                    let is_full = ranks.len() >= 2 * width;
                    let worst = ranks.peek().copied().filter(|_| is_full);
                    if history.len() + 1 + left.div_ceil(3) > most
                        || worst.is_some_and(|(most, _, _)| left > most)
                    {
                        return;
                    }
                    let rank = (left, rng.next_u32(), moves.len());
                    if worst.is_none_or(|worst| rank < worst) {
                        moves.push((parent, operation));
                        ranks.push(rank);
                        if is_full {
                            ranks.pop();
                        }
                    }
                });
            }
            let (mut seen, mut next, mut level) = (HashSet::new(), Vec::new(), Vec::new());
            for (left, _, index) in ranks.into_sorted_vec() {
                let (parent, operation) = moves[index];
                let mut genes = beam[parent].1.clone();
                apply(&mut genes, operation);
                if !self.is_signed {
                    genes.iter_mut().for_each(|gene| *gene = gene.abs());
                }
                if next.len() < width && seen.insert(genes.clone()) {
                    next.push((left, genes));
                    level.push((parent, operation));
                }
            }
            beam = next;
            history.push(level);
        }
        let back = history.iter().rev().scan(0, |member, level| {
            let (parent, operation) = level[*member];
            *member = parent;
            Some(operation)
        });
        Some(back.collect::<Vec<_>>().into_iter().rev().collect())
    }

    /// Whether `right` may follow `left`.
    #[inline]
    fn fit(self, left: i32, right: i32) -> bool {
        right - left == 1 || !self.is_signed && left - right == 1
    }

    /// Offers operations that cut only at breakpoints, each with the number that it removes: the
    /// reversals that remove any, the transpositions that remove two or three, and one that is sure
    /// to remove one if nothing else does.
    fn moves(self, genes: &[i32], mut offer: impl FnMut(usize, Operation)) {
        let (places, last) = (places(genes), genes.len() - 1);
        let is_break = |gap: usize| gap < last && !self.fit(genes[gap], genes[gap + 1]);
        let turned = |gene: i32| if self.is_signed { -gene } else { gene };
        let consecutive = |place: usize| {
            let gene = genes[place].unsigned_abs() as usize;
            [gene.wrapping_sub(1), gene + 1]
                .into_iter()
                .filter_map(|other| places.get(other).copied())
        };
        // The breakpoints whose right gene fits after the left gene of `gap`.
        let sequels = |gap: usize| {
            let fitting = consecutive(gap).filter(move |&place| self.fit(genes[gap], genes[place]));
            fitting.map(|place| place.wrapping_sub(1)).filter(|&other| is_break(other))
        };
        for a in (0..last).filter(|&gap| is_break(gap)) {
            let lefts_fit = |b: usize| self.fit(genes[a], turned(genes[b]));
            let rights_fit = |b: usize| self.fit(turned(genes[a + 1]), genes[b + 1]);
            for b in consecutive(a).filter(|&b| b > a && is_break(b) && lefts_fit(b)) {
                offer(1 + usize::from(rights_fit(b)), reversal(a, b));
            }
            for b in consecutive(a + 1).map(|place| place.wrapping_sub(1)) {
                if b > a && is_break(b) && rights_fit(b) && !lefts_fit(b) {
                    offer(1, reversal(a, b));
                }
            }
            for (b, c) in sequels(a).flat_map(|b| sequels(b).map(move |c| (b, c))) {
                let closes = self.fit(genes[c], genes[a + 1]);
                let ascents = u8::from(a < b) + u8::from(b < c) + u8::from(c < a);
                if ascents == 2 && (!closes || a < b.min(c)) {
                    offer(2 + usize::from(closes), transposition([a, b, c]));
                }
            }
        }
        if let Some(a) = (0..last).find(|&gap| is_break(gap)) {
            let b = find(genes, a + 1, a + 1) - 1;
            if let Some(c) = (b + 1..last).find(|&gap| is_break(gap))
                && is_break(b)
                && self.fit(genes[a], genes[b + 1])
                && !self.fit(genes[b], genes[c + 1])
                && !self.fit(genes[c], genes[a + 1])
            {
                offer(1, transposition([a, b, c]));
            }
        }
    }
}
