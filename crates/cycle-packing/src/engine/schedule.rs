//! The default solver: which method works on which block, and for how long.
//!
//! The open blocks take turns, in rounds of growing effort. Effort is counted in moves and nodes,
//! never in time, so a run that ends with a proof can be repeated.

use graph_core::{Clock, Cost, Progress};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::Found;
use super::anneal::{Cooling, anneal, pool};
use super::dive::dive;
use super::master::{Columns, branch_and_price};
use super::net::{Circuit, Net};
use super::reduce::reduce;
use super::repack::improve;
use super::smooth::{Smoothed, cost};
use super::start::{girth_bound, girth_prices, girths, shortest_first};

/// The relaxation cools from the first temperature to the last. It guides the heuristics best at
/// the middle one, and bounds best at the last. They are in units of the mean price.
const TEMPERATURES: [f64; 3] = [0.15, 0.02, 0.003];
const COOLING: f64 = 0.9;
/// The two styles of annealing. The first suits dense graphs, where a circuit one edge too long is
/// a trap; the second suits sparse ones, which need such circuits.
const SHARES: [f64; 2] = [0.75, 0.4];
/// Within so many circuits of the girth bound, nearly all of a better decomposition are shortest ones.
const NEARLY_PERFECT: usize = 2;
/// The last circuit is then sought among those up to this price, at these temperatures. Dearer ones
/// are easy to put in, and use up the slack that the last circuit needs.
const STRICT_PRICE: f64 = 1.25;
const STRICT_TEMPERATURES: [f32; 2] = [0.21, 0.14];

/// The bound from the reductions and the shortest circuit through each edge.
pub(crate) fn quick_bound(net: &Net, clock: &Clock) -> usize {
    let (pairing, blocks) = reduce(net, clock);
    let bounds = blocks.iter().map(|block| girth_bound(&girths(&block.net, clock)));
    pairing.closed + bounds.sum::<usize>()
}

/// Runs until every block is proved, or the clock stops.
pub(crate) fn solve(net: &Net, clock: &Clock) -> Found {
    let (mut pairing, blocks) = reduce(net, clock);
    let mut solvers: Vec<_> = blocks.iter().map(|block| Solver::new(&block.net, clock)).collect();
    let mut objective =
        pairing.closed + solvers.iter().map(|s| s.found.circuits.len()).sum::<usize>();
    let mut bound = pairing.closed + solvers.iter().map(|solver| solver.found.bound).sum::<usize>();
    let mut rng = ChaCha8Rng::seed_from_u64(clock.limits().seed());
    let mut round = 0;
    while objective < bound && !clock.should_stop() {
        for (phase, work) in PHASES {
            for solver in solvers.iter_mut().filter(|solver| !solver.found.is_proved()) {
                if clock.should_stop() {
                    break;
                }
                let values = (Some(objective as Cost), Some(bound as Cost));
                clock.report(Progress::new(phase, round.into()).with_values(values.0, values.1));
                let before = (solver.found.circuits.len(), solver.found.bound);
                work(solver, round, &mut rng, clock);
                objective += solver.found.circuits.len() - before.0;
                bound -= before.1 - solver.found.bound;
            }
        }
        round += 1;
    }
    for (block, solver) in blocks.iter().zip(&solvers) {
        pairing.adopt(block, &solver.found.circuits);
    }
    Found { circuits: pairing.into_circuits(net), bound }
}

type Phase = fn(&mut Solver, u32, &mut ChaCha8Rng, &Clock);

const PHASES: [(&str, Phase); 5] = [
    ("re-packing", |solver, round, rng, clock| solver.repack(round, rng, clock)),
    ("annealing", |solver, round, rng, clock| solver.anneal(round, rng, clock)),
    ("relaxing", |solver, round, _, clock| solver.relax(round, clock)),
    ("diving", |solver, round, rng, clock| solver.dive(round, rng, clock)),
    ("branching", |solver, round, _, clock| solver.branch(round, clock)),
];

/// Doubles with each round.
fn effort(round: u32) -> u64 {
    1 << round.min(30)
}

struct Solver<'a> {
    net: &'a Net,
    girths: Vec<usize>,
    found: Found,
    temperatures: [f64; 3],
    relaxation: Smoothed,
    /// The relaxation as it was at the middle temperature.
    guide: Smoothed,
    /// The cheap circuits at the guide's prices.
    pool: Option<Vec<Circuit>>,
    /// The temperature around which annealing has made its progress.
    fruitful: [f32; 2],
    /// The style that last found a better decomposition. It gets most of the moves.
    favourite: usize,
}

impl<'a> Solver<'a> {
    fn new(net: &'a Net, clock: &Clock) -> Self {
        let girths = girths(net, clock);
        let circuits = shortest_first(net, Vec::new(), &girths, clock);
        let found = Found { circuits, bound: girth_bound(&girths) };
        let mean_price = found.bound as f64 / girths.len() as f64;
        let temperatures = TEMPERATURES.map(|share| share * mean_price);
        let relaxation = Smoothed {
            prices: girth_prices(&girths),
            walks: Vec::new(),
            temperature: temperatures[0],
        };
        Self {
            net,
            girths,
            temperatures,
            found,
            guide: relaxation.clone(),
            relaxation,
            pool: None,
            fruitful: [0.16; 2],
            favourite: 0,
        }
    }

    fn edges(&self) -> u64 {
        self.net.edge_count() as u64
    }

    fn is_large(&self) -> bool {
        self.edges() > 4000
    }

    fn is_guided(&self) -> bool {
        self.relaxation.temperature <= self.temperatures[1]
    }

    fn anneal(&mut self, round: u32, rng: &mut ChaCha8Rng, clock: &Clock) {
        let (net, prices) = (self.net, &self.guide.prices);
        // Before the guide is ready, a pool is worth its cost only if it is small or all triangles.
        let has_triangles = 10 * self.found.bound > 3 * net.edge_count();
        if self.is_large() && !has_triangles && !self.is_guided() {
            return;
        }
        let unit = (100 * self.edges()).min(1_000_000) * effort(round);
        let pool = self.pool.get_or_insert_with(|| pool(net, prices, clock));
        let count = self.found.circuits.len();
        if count + 1 == self.found.bound && count + NEARLY_PERFECT >= girth_bound(&self.girths) {
            let strict = pool.partition_point(|circuit| cost(prices, circuit) <= STRICT_PRICE);
            let cooling =
                Cooling { moves: 3 * unit, share: SHARES[0], temperatures: STRICT_TEMPERATURES };
            anneal(net, &pool[..strict], prices, &cooling, &mut self.found, rng, clock);
        }
        for (style, share) in SHARES.into_iter().enumerate() {
            if self.found.is_proved() || clock.should_stop() {
                return;
            }
            let moves = unit * if style == self.favourite { 3 } else { 1 };
            let temperatures = [1.35, 0.85].map(|factor| factor * self.fruitful[style]);
            let (cooling, before) =
                (Cooling { moves, share, temperatures }, self.found.circuits.len());
            let fruitful = anneal(net, pool, prices, &cooling, &mut self.found, rng, clock);
            self.fruitful[style] = self.fruitful[style].midpoint(fruitful).clamp(0.08, 0.26);
            if self.found.circuits.len() > before {
                self.favourite = style;
            }
        }
    }

    /// A large block cools over several rounds, so that the heuristics get their turns.
    fn relax(&mut self, round: u32, clock: &Clock) {
        for _ in 0..(100_000 / self.edges()).max(4) * effort(round) {
            if self.relaxation.temperature < self.temperatures[2] || self.found.is_proved() {
                return;
            }
            self.relaxation.temperature *= COOLING;
            let Some(bound) = self.relaxation.step(self.net, clock) else { return };
            self.found.bound = self.found.bound.min(bound);
            if !self.is_guided() {
                (self.guide, self.pool) = (self.relaxation.clone(), None);
            }
        }
    }

    fn dive(&mut self, round: u32, rng: &mut ChaCha8Rng, clock: &Clock) {
        for _ in 0..effort(round).div_ceil(16) {
            if !self.is_guided() || self.found.is_proved() || clock.should_stop() {
                return;
            }
            self.found.offer(dive(self.net, self.guide.clone(), &self.girths, rng, clock));
        }
    }

    /// This is the best method on a large block. On a small one, annealing is.
    fn repack(&mut self, round: u32, rng: &mut ChaCha8Rng, clock: &Clock) {
        let rounds = self.edges() * effort(round) / if self.is_large() { 50 } else { 2000 };
        improve(self.net, &self.guide.prices, rounds, &mut self.found, rng, clock);
    }

    /// Searches afresh in every other round. The LP of a node costs about the square of the number
    /// of edges, and a wide gap is less likely to close.
    fn branch(&mut self, round: u32, clock: &Clock) {
        let size = self.edges() as f64 * (self.found.bound - self.found.circuits.len()) as f64;
        let nodes = (f64::from(round).exp2() * (300.0 / size).powi(2)) as u64;
        if nodes < 4 || round.is_multiple_of(2) && round > 0 {
            return;
        }
        let useful = self.relaxation.walks.iter().filter(|walk| self.relaxation.value(walk) > 1e-3);
        let walks = useful.cloned().collect();
        branch_and_price(self.net, walks, Columns::Priced, &mut self.found, Some(nodes), clock);
    }
}
