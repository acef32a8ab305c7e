//! Branch and cut on one block.

mod formulation;
mod separation;

use graph_core::{Clock, Cost};
use ilp_kit::{Branching, Point, Problem, Row, Settings};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use self::formulation::Formulation;
use super::tour::Tour;
use super::{Part, improve};

/// Odd cuts are short and come by the hundred, so a round takes nearly all of them.
const CUTS_PER_ROUND: usize = 2000;
/// Zero-half cuts are looked for once a round finds fewer odd and connectivity cuts than this.
const SCARCE_CUTS: usize = 20;
/// Longer zero-half cuts slow the LP by more than they raise it.
const MAX_CUT_TERMS: usize = 150;
/// Each rounding that fails in a row puts the next off by so many more simplex iterations, up to
/// the second figure.
const ROUNDING_DELAY: [u64; 2] = [50, 1000];

struct Postman<'a> {
    formulation: Formulation<'a>,
    rng: &'a mut ChaCha8Rng,
    /// The count of simplex iterations from which the next rounding is due.
    next_rounding: u64,
    failed_roundings: u64,
}

pub(super) fn search(
    part: &mut Part,
    node_limit: Option<u64>,
    rng: &mut ChaCha8Rng,
    clock: &Clock,
) {
    let (formulation, model) = Formulation::new(&part.block);
    let (offset, known_bound, outer) = (formulation.offset, part.bound, clock.clone());
    let limits = clock.nested().with_progress(move |progress| {
        let bound = progress
            .bound
            .map_or(known_bound, |bound| known_bound.max(bound.saturating_add(offset)));
        outer.report(
            progress.with_values(progress.objective.map(|cost| cost + offset), Some(bound)),
        );
    });
    let mut settings = Settings::default();
    settings.node_limit = node_limit;
    settings.cuts_per_round = CUTS_PER_ROUND;
    let mut postman = Postman { formulation, rng, next_rounding: 0, failed_roundings: 0 };
    let start = (part.best.cost - offset, part.best.clone());
    let outcome = ilp_kit::search(model, &mut postman, Some(start), &settings, &limits);
    part.bound = part.bound.max(outcome.bound.map_or(0, |bound| bound.saturating_add(offset)));
    part.offer(outcome.best.map(|best| best.1), clock);
}

impl Postman<'_> {
    fn priced(&self, tour: Tour) -> (Cost, Tour) {
        (tour.cost - self.formulation.offset, tour)
    }
}

impl Problem for Postman<'_> {
    type Solution = Tour;
    type Tag = ();

    fn accept(&mut self, point: &Point<()>) -> Option<(Cost, Tour)> {
        Tour::new(self.formulation.block, self.formulation.repeats(point.values))
            .map(|tour| self.priced(tour))
    }

    fn separate(&mut self, point: &Point<()>) -> Vec<(Row, ())> {
        let (block, totals) = (self.formulation.block, self.formulation.totals(point.values));
        let mut sets = separation::disconnected_sets(block, &totals, point.clock);
        sets.extend(separation::odd_sets(block, &totals, point.clock));
        let mut inside = vec![false; block.graph.vertex_count()];
        let mut cuts: Vec<Row> =
            sets.iter().map(|side| self.formulation.cut(side, &mut inside)).collect();
        if !point.is_integral && cuts.len() < SCARCE_CUTS {
            cuts.extend(point.zero_half_cuts(MAX_CUT_TERMS));
        }
        cuts.into_iter().map(|cut| (cut, ())).collect()
    }

    fn heuristic(&mut self, point: &Point<()>) -> Option<(Cost, Tour)> {
        let block = self.formulation.block;
        let visits = &point.values[self.formulation.first_visit..];
        let is_even = visits.iter().all(|visits| (visits - visits.round()).abs() < 1e-6);
        if point.iterations < self.next_rounding && !is_even {
            return None;
        }
        let spread = if is_even { 0.0 } else { self.rng.random_range(0.0..0.5) };
        let tour = improve::round(
            block,
            &self.formulation.totals(point.values),
            spread,
            self.rng,
            point.clock,
        );
        let found = tour
            .map(|tour| self.priced(tour))
            .filter(|found| point.incumbent.is_none_or(|cost| found.0 < cost));
        self.failed_roundings = if found.is_some() { 0 } else { self.failed_roundings + 1 };
        let [step, longest] = ROUNDING_DELAY;
        self.next_rounding = point.iterations + longest.min(step * self.failed_roundings);
        found
    }

    fn branch(&mut self, point: &Point<()>) -> Vec<Branching<()>> {
        let visits = point.values.iter().enumerate().skip(self.formulation.first_visit);
        let fractional = visits.filter(|(_, visits)| (*visits - visits.round()).abs() > 1e-3);
        fractional.map(|(column, &visits)| Branching::on_column(column, visits)).collect()
    }
}
