//! The best walk, the bound and the figures of a running solve.

use graph_core::{Clock, Cost, Graph, Progress, Repeats};

use super::Figures;
use crate::Error;
use crate::solution::Passes;

/// Why a method ends early.
pub(super) enum Halt {
    /// The limits stopped a flow, which had proved this bound on its own subproblem.
    Stopped(Option<Cost>),
    Failed(Error),
}

pub(super) struct Record<'a> {
    pub(super) clock: &'a Clock,
    pub(super) figures: Figures,
    /// What progress reports say is going on.
    pub(super) phase: &'static str,
    best: Option<(Cost, Vec<Repeats>)>,
    bound: Cost,
}

impl<'a> Record<'a> {
    pub(super) fn new(graph: &Graph, clock: &'a Clock) -> Self {
        let bound = graph.links().iter().map(|link| link.least_cost()).sum();
        Self { clock, figures: Figures::default(), phase: "relaxation", best: None, bound }
    }

    /// The paper's LS.
    pub(super) fn objective(&self) -> Option<Cost> {
        self.best.as_ref().map(|best| best.0)
    }

    pub(super) fn is_improved_by(&self, cost: Cost) -> bool {
        self.objective().is_none_or(|objective| cost < objective)
    }

    pub(super) fn is_proved(&self) -> bool {
        !self.is_improved_by(self.bound)
    }

    /// Keeps the passes of a walk if it is the best so far.
    pub(super) fn offer(&mut self, cost: Cost, repeats: &[Repeats]) {
        if self.is_improved_by(cost) {
            self.best = Some((cost, repeats.to_vec()));
            self.figures.time_to_best = self.clock.elapsed();
            self.report();
        }
    }

    /// Notes that no walk cheaper than the best one costs less than `bound`.
    pub(super) fn raise_bound(&mut self, bound: Cost) {
        let bound = self.objective().map_or(bound, |objective| objective.min(bound));
        if bound > self.bound {
            self.bound = bound;
            self.report();
        }
    }

    pub(super) fn report(&self) {
        let progress = Progress::new(self.phase, self.figures.flow_solves);
        self.clock.report(progress.with_values(self.objective(), Some(self.bound)));
    }

    pub(super) fn finish(mut self, method: &'static str) -> (Passes, Figures) {
        self.figures.time_to_proof = self.is_proved().then(|| self.clock.elapsed());
        let (_, repeats) = self.best.expect("a walk has been offered");
        (Passes { repeats, bound: self.bound, method }, self.figures)
    }
}
