//! Diving: fix the circuits that the relaxation values most, and solve it again on the rest.

use graph_core::Clock;
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::net::{Circuit, Net};
use super::repack::repack;
use super::smooth::Smoothed;
use super::start::shortest_first;

/// Each level of a dive fixes about one in so many of the edges that are left.
const LEVEL_SHARE: usize = 12;
/// So few edges are decomposed exactly.
const EXACT_EDGES: usize = 70;

/// A decomposition. Values are blurred a little, so that no two dives are alike.
pub(crate) fn dive(
    net: &Net,
    mut relaxation: Smoothed,
    girths: &[usize],
    rng: &mut ChaCha8Rng,
    clock: &Clock,
) -> Vec<Circuit> {
    let (mut packing, mut left) = (Vec::new(), net.edge_count());
    while left > EXACT_EDGES && !clock.should_stop() {
        let mut ranked = relaxation.ranked();
        ranked.iter_mut().for_each(|entry| entry.0 *= rng.random_range(0.8..1.0));
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut prices, before) = (relaxation.prices.clone(), left);
        for (_, circuit) in ranked {
            if circuit.iter().all(|dart| prices[dart / 2].is_finite()) {
                circuit.iter().for_each(|dart| prices[dart / 2] = f64::INFINITY);
                left -= circuit.len();
                packing.push(circuit.clone());
                if before - left > before / LEVEL_SHARE {
                    break;
                }
            }
        }
        if left == before {
            break;
        }
        relaxation.prices = prices;
        for _ in 0..2 {
            relaxation.step(net, clock);
        }
    }
    if left > EXACT_EDGES {
        return shortest_first(net, packing, girths, clock);
    }
    packing.extend(repack(net, net.left_by(&packing), clock));
    packing
}
