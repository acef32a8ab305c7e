//! The reversal distance of a signed order: b − c + hurdles + fortress.
//!
//! Cycles that interleave form a component, which is *oriented* if some reversal adds a cycle in it.
//! Read round the circle, the unoriented components come in runs of gaps. One with a single run is
//! a *hurdle*. A *fortress* has an odd number of hurdles, and removing any one makes another.

use graph_core::DisjointSets;

use crate::Operation;
use crate::order::{Cycles, reversal};

#[derive(Default)]
pub(crate) struct Hurdles {
    cycles: Cycles,
    /// The first gap of each hurdle, round the circle.
    gaps: Vec<usize>,
}

impl Hurdles {
    pub(crate) fn distance(&mut self, genes: &[i32]) -> usize {
        self.cycles.trace(genes);
        let runs = self.unoriented_runs();
        let mut counts = vec![0; if runs.is_empty() { 0 } else { self.cycles.count }];
        runs.iter().for_each(|run| counts[run.0] += 1);
        self.gaps.clear();
        let mut all_protect = true;
        for (index, &(_, gap)) in runs.iter().enumerate().filter(|(_, run)| counts[run.0] == 1) {
            self.gaps.push(gap);
            let [before, after] =
                [runs.len() - 1, 1].map(|step| runs[(index + step) % runs.len()].0);
            all_protect &= before == after && counts[before] == 2;
        }
        let is_fortress = all_protect && self.gaps.len() % 2 == 1;
        self.cycles.deficit() + self.gaps.len() + usize::from(is_fortress)
    }

    /// The component and first gap of each run.
    fn unoriented_runs(&self) -> Vec<(usize, usize)> {
        let Cycles { grey, of_gap, count, .. } = &self.cycles;
        let mut lasts = vec![0; *count];
        of_gap.iter().enumerate().for_each(|(gap, &cycle)| lasts[cycle] = gap);
        // The components that are still open, each as its first cycle and its last gap.
        let (mut sets, mut open) = (DisjointSets::new(*count), Vec::<(usize, usize)>::new());
        let mut unseen = 0;
        for (gap, &cycle) in of_gap.iter().enumerate() {
            let mut top =
                if cycle == unseen { None } else { open.pop() }.unwrap_or((cycle, lasts[cycle]));
            unseen = unseen.max(cycle + 1);
            while top.0 > cycle
                && let Some(below) = open.pop()
            {
                sets.union(top.0, below.0);
                top = (below.0, below.1.max(top.1));
            }
            open.extend((top.1 > gap).then_some(top));
        }
        // An adjacency needs no reversal, so it is as harmless as an oriented component.
        let mut is_harmless = vec![false; *count];
        for (place, &other) in grey.iter().enumerate() {
            if place % 2 == other % 2 || place / 2 == other / 2 {
                is_harmless[sets.find(of_gap[place / 2])] = true;
            }
        }
        let components = of_gap.iter().enumerate().map(|(gap, &cycle)| (sets.find(cycle), gap));
        let mut runs: Vec<_> = components.filter(|run| !is_harmless[run.0]).collect();
        runs.dedup_by_key(|run| run.0);
        if runs.len() > 1 && runs[0].0 == runs[runs.len() - 1].0 {
            runs.pop();
        }
        runs
    }

    /// For the order last measured: merges of opposite hurdles, and cuts of single ones. If there is
    /// a hurdle, one of these lowers the distance.
    pub(crate) fn clearing_reversals(&self) -> Vec<Operation> {
        let mut reversals = Vec::new();
        for (index, &gap) in self.gaps.iter().enumerate() {
            let opposite = self.gaps[(index + self.gaps.len() / 2) % self.gaps.len()];
            reversals.extend((opposite != gap).then(|| reversal(gap, opposite)));
            reversals.push(reversal(gap, self.cycles.grey[2 * gap] / 2));
        }
        reversals
    }
}
