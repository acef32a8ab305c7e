//! The default solver for mixed, windy and rural graphs.
//!
//! The problem is made a closed one and cut into blocks, which are independent. Flows and matchings
//! give each block a tour and a bound, and branch and cut closes what gap is left.

mod block;
mod blocks;
mod closing;
mod connect;
#[cfg(feature = "ilp")]
mod exact;
mod greedy;
mod improve;
mod relax;
mod tour;

use graph_core::{Clock, Cost, Graph, Progress, Repeats};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use self::block::{Block, Chains};
use self::closing::Closed;
use self::tour::Tour;
use crate::options::Ends;
use crate::solution::Passes;

/// A block with what is known of it.
struct Part {
    block: Block,
    chains: Chains,
    best: Tour,
    bound: Cost,
}

/// The cost of the best walk, and the bound, over all parts.
#[derive(Clone, Copy)]
struct Totals([Cost; 2]);

impl Totals {
    fn with(self, part: &Part, sign: Cost) -> Self {
        let values = [part.best.cost, part.bound]
            .map(|value| value.saturating_mul(sign * part.chains.cost_unit));
        Self([0, 1].map(|side| self.0[side].saturating_add(values[side])))
    }
}

struct Campaign<'a> {
    parts: Vec<Part>,
    totals: Totals,
    clock: &'a Clock,
    rng: ChaCha8Rng,
}

pub(crate) fn solve(graph: &Graph, ends: Ends, clock: &Clock) -> Passes {
    let closed = Closed::new(graph, ends);
    let mut repeats = vec![Repeats::default(); closed.graph.link_count()];
    let mut settled = 0;
    for (id, link) in graph.links_with_ids().filter(|(_, link)| link.is_loop() && link.required) {
        repeats[id.index()].forward = 1;
        settled += link.least_cost();
    }
    let mut parts = Vec::new();
    blocks::for_each(&closed, |links, terminals| {
        if let [bridge] = *links {
            let link = closed.graph.link(bridge);
            repeats[bridge.index()] = Repeats { forward: 1, backward: 1 };
            settled += link.cost + link.reverse_cost.unwrap_or(0);
        } else {
            let (block, chains) = Block::new(&closed, links, terminals);
            parts.push(Part {
                best: greedy::tour(&block),
                bound: block.service_cost(),
                block,
                chains,
            });
        }
    });
    parts.sort_by_key(|part| part.block.graph.link_count());

    let totals = parts.iter().fold(Totals([settled; 2]), |totals, part| totals.with(part, 1));
    let mut campaign =
        Campaign { parts, totals, clock, rng: ChaCha8Rng::seed_from_u64(clock.limits().seed()) };
    let method = campaign.run();
    for part in &campaign.parts {
        part.chains.expand(&part.best.repeats, &mut repeats);
    }
    repeats.truncate(graph.link_count());
    Passes { repeats, bound: campaign.totals.0[1], method }
}

impl Campaign<'_> {
    /// Returns the name of the last method that it needed.
    fn run(&mut self) -> &'static str {
        let [objective, bound] = self.totals.0;
        self.clock.report(Progress::new("first walk", 0).with_values(Some(objective), Some(bound)));
        self.for_open_parts(false, relax::bound_and_tours);
        #[cfg(feature = "ilp")]
        if self.totals.0[0] > self.totals.0[1] && !self.clock.should_stop() {
            // Easy parts get a short search first, so that no hard one can starve them.
            let largest = self.parts.last().map_or(0, |part| part.block.graph.link_count());
            self.for_open_parts(false, |part, rng, clock| {
                if part.block.graph.link_count() < largest {
                    exact::search(part, Some(200), rng, clock);
                }
            });
            self.for_open_parts(true, |part, rng, clock| exact::search(part, None, rng, clock));
            return "branch-and-cut";
        }
        self.for_open_parts(true, improve::persistently);
        "flow-and-matching"
    }

    /// Works on each part that is not proved, smallest first. With `share_time`, each gets an equal
    /// share of the time left. What `work` reports of its part is passed on as totals.
    fn for_open_parts(
        &mut self,
        share_time: bool,
        work: impl Fn(&mut Part, &mut ChaCha8Rng, &Clock),
    ) {
        let mut open: Vec<&mut Part> =
            self.parts.iter_mut().filter(|part| part.bound < part.best.cost).collect();
        let count = open.len();
        for (done, part) in open.iter_mut().enumerate().take_while(|_| !self.clock.should_stop()) {
            let others = self.totals.with(part, -1);
            let (outer, unit) = (self.clock.clone(), part.chains.cost_unit);
            let mut limits = self.clock.nested().with_progress(move |progress| {
                let total = |side: usize, value: Option<Cost>| {
                    Some(others.0[side].saturating_add(value?.saturating_mul(unit)))
                };
                outer.report(
                    progress.with_values(total(0, progress.objective), total(1, progress.bound)),
                );
            });
            if let Some(time) = self.clock.remaining().filter(|_| share_time) {
                limits = limits.with_time(time / (count - done) as u32);
            }
            work(part, &mut self.rng, &limits.start());
            self.totals = others.with(part, 1);
        }
    }
}

impl Part {
    /// Keeps `tour` if it is the best so far, and says whether it is.
    fn offer(&mut self, tour: Option<Tour>, clock: &Clock) -> bool {
        let better =
            tour.filter(|tour| tour.cost < self.best.cost).map(|tour| self.best = tour).is_some();
        clock.report(
            Progress::new("improving", 0).with_values(Some(self.best.cost), Some(self.bound)),
        );
        better
    }

    fn is_done(&self, clock: &Clock) -> bool {
        self.bound >= self.best.cost || clock.should_stop()
    }
}
