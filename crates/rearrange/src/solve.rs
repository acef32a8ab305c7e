//! The way in.

use graph_core::{Clock, Cost, Limits, Progress, Status};

use crate::order::Cycles;
use crate::reversals::{self, Hurdles};
use crate::{BreakpointGraph, Model, Operation, Permutation, Sign, dcj, mixed};

/// The share of the time that the decomposition gets, if a search follows it.
const DECOMPOSITION_SHARE: f64 = 0.6;
/// The share of the time left that the search for signs gets, before the reversals are found.
const SIGNS_SHARE: f64 = 0.5;

/// The limits. With no time limit, double cut and join and reversals run until they have a proof.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What the solve may spend. It uses one thread.
    pub limits: Limits,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits }
    }
}

/// A sequence that sorts a permutation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// Optimal if the bound meets the objective, and otherwise feasible.
    pub status: Status,
    /// The number of operations.
    pub objective: usize,
    /// No sequence is shorter.
    pub bound: usize,
    /// The operations, in order.
    pub operations: Vec<Operation>,
    /// The strand at each position: as given, or else as chosen. Double cut and join starts from them.
    pub signs: Vec<Sign>,
    /// The decomposition of the [breakpoint graph](BreakpointGraph) that the bound began with.
    pub decomposition: cycle_packing::Solution,
}

/// Sorts a permutation with as few operations as can be found within the limits. The
/// [crate's page](crate) says which cases are NP-hard.
///
/// There is always an answer and a bound. Reversals and transpositions take O(n²) time even to
/// write down, so a stopped solve still spends that: about a second at n = 100,000.
pub fn solve(permutation: &Permutation, model: Model, options: &Options) -> Solution {
    let clock = options.limits.start();
    let graph = BreakpointGraph::new(permutation);
    let limits = clock.share(if model == Model::Dcj { 1.0 } else { DECOMPOSITION_SHARE });
    let decomposition =
        cycle_packing::solve(graph.instance(), &cycle_packing::Options::new().with_limits(limits))
            .expect("a breakpoint graph is balanced, and of a size that is allowed");
    let mut genes = graph.signed_by(&decomposition.cycles);
    let mut bound = lower_bound(&graph, &genes, model, decomposition.bound);
    clock.report(Progress::new("sorting", 0).with_values(None, Some(bound as Cost)));
    if model == Model::Reversal && !permutation.is_signed() {
        bound = reversals::choose_signs(&mut genes, bound, &clock.share(SIGNS_SHARE).start());
    }
    let mut operations = follow_signs(permutation, &genes, model, &clock);
    if model == Model::ReversalTransposition {
        mixed::shorten(permutation, &mut operations, bound, &clock);
    }
    Solution::new(&genes, operations, bound, decomposition)
}

/// Sorts along a given decomposition of the breakpoint graph, with no search for anything better.
/// It takes b − c operations at most, and for reversals alone the hurdles besides.
///
/// It fails if the cycles are no decomposition of the graph. The decomposition's bound is trusted.
pub fn solve_along(
    graph: &BreakpointGraph,
    decomposition: &cycle_packing::Solution,
    model: Model,
    options: &Options,
) -> Result<Solution, cycle_packing::CheckError> {
    let cycles = &decomposition.cycles;
    cycle_packing::check(graph.instance(), cycles)?;
    let genes = graph.signed_by(cycles);
    let bound = lower_bound(graph, &genes, model, decomposition.bound);
    let operations = follow_signs(graph.permutation(), &genes, model, &options.limits.start());
    Ok(Solution::new(&genes, operations, bound, decomposition.clone()))
}

impl Solution {
    fn new(
        genes: &[i32],
        operations: Vec<Operation>,
        bound: usize,
        decomposition: cycle_packing::Solution,
    ) -> Self {
        let signs = genes[1..genes.len() - 1].iter().map(|&gene| Sign::of(gene)).collect();
        let objective = operations.len();
        let status = Status::of_solution(objective as Cost, bound as Cost);
        Self { status, objective, bound, operations, signs, decomposition }
    }
}

/// An operation adds one cycle at most; a transposition adds two, and removes three breakpoints.
fn lower_bound(graph: &BreakpointGraph, genes: &[i32], model: Model, most_cycles: usize) -> usize {
    let is_signed = graph.permutation().is_signed();
    let deficit = if is_signed {
        Cycles::of(genes).deficit()
    } else {
        graph.breakpoints().saturating_sub(most_cycles)
    };
    match model {
        Model::Reversal if is_signed => Hurdles::default().distance(genes),
        Model::Dcj | Model::Reversal => deficit,
        Model::ReversalTransposition => deficit.div_ceil(2).max(graph.breakpoints().div_ceil(3)),
    }
}

fn follow_signs(
    permutation: &Permutation,
    genes: &[i32],
    model: Model,
    clock: &Clock,
) -> Vec<Operation> {
    let mut operations = match model {
        Model::Dcj => dcj::sort(genes),
        Model::Reversal => reversals::sort(genes.to_vec(), clock),
        Model::ReversalTransposition => mixed::sort(genes.to_vec(), clock),
    };
    if !permutation.is_signed() {
        operations.retain(|operation| !matches!(operation, Operation::Reversal { i, j } if i == j));
    }
    operations
}
