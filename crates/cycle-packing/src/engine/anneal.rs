//! Annealing over a pool of cheap circuits.
//!
//! A move picks an uncovered edge or two in a row, puts in a circuit through them, and evicts those in the way. A
//! circuit is worth 1 less a share of its price, as if uncovered edges kept that share of theirs.
//! So waste gathers in the uncovered edges, where it can add up to another circuit.

use std::sync::LazyLock;

use graph_core::Clock;
use rand::RngCore;
use rand_chacha::ChaCha8Rng;

use super::Found;
use super::enumerate::cheap_circuits;
use super::net::{Circuit, Net};
use super::packing::Packing;
use super::peel::Peeler;
use super::smooth::cost;

/// The pool has up to so many circuits for each edge.
const POOL_PER_EDGE: usize = 10;
/// One listing yields about so many circuits at most.
const MOST_LISTED: usize = 500_000;
/// Moves tried between two looks at the clock and the temperature.
const BATCH: u64 = 4096;
/// The quantiles of the exponential distribution that stand for it. Its tail decides the rare moves.
const QUANTILES: usize = 1 << 16;
/// A gain in worth that counts as progress.
const PROGRESS: f64 = 0.4;

/// By how many temperatures a move may make things worse.
static SLACKS: LazyLock<Vec<f32>> = LazyLock::new(|| {
    (0..QUANTILES).map(|rank| -((rank as f32 + 0.5) / QUANTILES as f32).ln()).collect()
});

/// The cheapest circuits at these prices, the cheapest first.
pub(crate) fn pool(net: &Net, prices: &[f64], clock: &Clock) -> Vec<Circuit> {
    let size = POOL_PER_EDGE * net.edge_count();
    let per_edge = (MOST_LISTED / net.edge_count()).clamp(16, 200);
    let (mut circuits, mut listed) = (Vec::new(), 0.0);
    for limit in (1..=10).map(|step| 1.0 + 0.06 * f64::from(step)) {
        // A wider listing may be cut short, so it only adds to the narrower ones.
        let wider = cheap_circuits(net, prices, limit, per_edge, clock).into_iter();
        circuits.extend(wider.filter(|circuit| cost(prices, circuit) >= listed));
        listed = limit;
        if clock.should_stop() {
            return Vec::new();
        } else if 3 * circuits.len() >= 2 * size {
            break;
        }
    }
    circuits.sort_by_cached_key(|circuit| cost(prices, circuit).to_bits());
    circuits.truncate(size);
    circuits
}

/// The settings of one cooling.
pub(crate) struct Cooling {
    /// How many moves are tried.
    pub(crate) moves: u64,
    /// The share of its price that a circuit pays, below 1.
    pub(crate) share: f64,
    /// The first temperature and the last.
    pub(crate) temperatures: [f32; 2],
}

/// Anneals from an empty packing, and ends early if the bound is met. Returns the temperature of
/// the last real progress, which is where the next cooling should spend its time.
pub(crate) fn anneal(
    net: &Net,
    pool: &[Circuit],
    prices: &[f64],
    cooling: &Cooling,
    found: &mut Found,
    rng: &mut ChaCha8Rng,
    clock: &Clock,
) -> f32 {
    let mut packing = Packing::new(net, pool, prices, cooling.share);
    let mut peeler = Peeler::new(net);
    let slacks = &*SLACKS;
    let ([hot, cold], batches) = (cooling.temperatures, cooling.moves.div_ceil(BATCH));
    let (mut record, mut fruitful, mut tries) = (0.0, hot, 0);
    for batch in 0..batches {
        if found.is_proved() || pool.is_empty() || clock.should_stop() {
            break;
        }
        let temperature = hot + (cold - hot) * batch as f32 / batches as f32;
        for step in 0..BATCH {
            let random = rng.next_u64();
            let Some(entry) = packing.propose(random, step % 2 == 0) else { continue };
            tries += 1;
            if !packing.can_afford(entry, temperature * slacks[random as usize % QUANTILES]) {
                continue;
            }
            packing.insert(entry);
            if packing.worth > record + PROGRESS {
                (record, fruitful) = (packing.worth, temperature);
            }
            // Counting the circuits of the uncovered edges costs about a try for each of them.
            let (left, best) = (packing.uncovered_count(), found.circuits.len());
            let is_better = packing.count + left.min(1) > best;
            let is_promising = packing.count + left / 4 > best;
            if is_better && (tries >= left || packing.count + 1 >= found.bound)
                || is_promising && tries >= 8 * left
            {
                tries = 0;
                packing.offer(&mut peeler, found);
            }
        }
    }
    packing.offer(&mut peeler, found);
    fruitful
}
