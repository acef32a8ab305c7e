//! The breakpoint graph.

use cycle_packing::{Colour, Instance};
use graph_core::{Step, VertexId};

use crate::Permutation;
use crate::order::{doubled, places};

/// The two-coloured graph of a permutation capped with 0 and n + 1. Black edges join neighbours
/// that are not consecutive, and grey edges join consecutive values that are not neighbours.
///
/// Vertices are numbered from left to right. An unsigned permutation has one for each gene. A
/// signed one has two, 2g − 1 and 2g for the tail and head of g, and only one decomposition.
///
/// ```
/// use rearrange::{BreakpointGraph, Permutation};
///
/// let graph = BreakpointGraph::new(&Permutation::unsigned(&[1, 3, 6, 2, 4, 5])?);
/// let best = cycle_packing::solve(graph.instance(), &Default::default())?;
/// assert_eq!((graph.breakpoints(), best.objective), (5, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BreakpointGraph {
    instance: Instance,
    values: Vec<usize>,
    permutation: Permutation,
}

impl BreakpointGraph {
    /// The graph of a permutation, with its black edges first, in linear time.
    pub fn new(permutation: &Permutation) -> Self {
        let genes = permutation.capped();
        let (values, stride): (Vec<usize>, _) = if permutation.is_signed() {
            (doubled(&genes).collect(), 2)
        } else {
            (genes.iter().map(|&gene| gene as usize).collect(), 1)
        };
        let places = places(&values.iter().map(|&value| value as i32).collect::<Vec<_>>());
        let lefts = (0..values.len() - 1).step_by(stride);
        let are_apart = |map: &[usize], left: usize| {
            map[left].abs_diff(map[left + 1]) != 1
                || !map[left].min(map[left + 1]).is_multiple_of(stride)
        };
        let black = lefts.clone().filter(|&left| are_apart(&values, left));
        let grey = lefts.filter(|&low| are_apart(&places, low));
        let black = black.map(|left| (left, left + 1, Colour::Black));
        let grey = grey.map(|low| (places[low], places[low + 1], Colour::Grey));
        let instance = Instance::alternating(black.chain(grey));
        Self { instance, values, permutation: permutation.clone() }
    }

    /// The graph, to be decomposed.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The value at each vertex.
    pub fn values(&self) -> &[usize] {
        &self.values
    }

    /// The number of black edges, b.
    pub fn breakpoints(&self) -> usize {
        self.instance.graph().link_count() / 2
    }

    pub(crate) fn permutation(&self) -> &Permutation {
        &self.permutation
    }

    /// The capped genes, with signs under which these are the cycles.
    pub(crate) fn signed_by(&self, cycles: &[Vec<Step>]) -> Vec<i32> {
        let mut genes = self.permutation.capped();
        if self.permutation.is_signed() {
            return genes;
        }
        let last = genes.len() - 1;
        // A gene is positive if its left side goes with the lower value, or its right with the higher.
        let mut pair_off = |place: usize, neighbour: usize, consecutive: usize| {
            let is_plus = (neighbour < place) == (self.values[consecutive] < self.values[place]);
            if !is_plus && 0 < place && place < last {
                genes[place] = -(self.values[place] as i32);
            }
        };
        for left in (0..last).filter(|&left| self.values[left].abs_diff(self.values[left + 1]) == 1)
        {
            pair_off(left, left + 1, left + 1);
            pair_off(left + 1, left, left);
        }
        for cycle in cycles {
            for (step, next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                let [place, before, after] = [step.to, step.from, next.to].map(VertexId::index);
                if self.instance.colour(step.link) == Some(Colour::Black) {
                    pair_off(place, before, after);
                } else {
                    pair_off(place, after, before);
                }
            }
        }
        genes
    }
}
