//! The baseline that stands in for Lin and Jiang's: short cycles first, and no care for the rest.

use graph_core::Clock;

use crate::engine::enumerate::cheap_circuits;
use crate::engine::{Circuit, Net};

const LONGEST: f64 = 6.0;
/// More than a breakpoint graph has through one edge.
const PER_EDGE: usize = 32;

/// Disjoint circuits of up to six edges: the shortest first, and of those the least contested.
pub(super) fn pack(net: &Net, clock: &Clock) -> Vec<Circuit> {
    let mut circuits =
        cheap_circuits(net, &vec![1.0; net.edge_count()], LONGEST + 0.5, PER_EDGE, clock);
    let mut demand = vec![0; net.edge_count()];
    circuits.iter().flatten().for_each(|dart| demand[dart / 2] += 1);
    circuits.sort_by_cached_key(|circuit| {
        (circuit.len(), circuit.iter().map(|dart| demand[dart / 2]).sum::<usize>())
    });
    let mut used = vec![false; net.edge_count()];
    circuits.retain(|circuit| {
        let fits = circuit.iter().all(|dart| !used[dart / 2]);
        circuit.iter().for_each(|dart| used[dart / 2] |= fits);
        fits
    });
    circuits
}

/// Completes a packing with walks that take the first edge on offer until they are home.
pub(super) fn walk_the_rest(net: &Net, mut packing: Vec<Circuit>) -> Vec<Circuit> {
    let mut used = vec![false; net.edge_count()];
    packing.iter().flatten().for_each(|dart| used[dart / 2] = true);
    let mut offers: Vec<_> = (0..net.port_count()).map(|port| net.leaving(port).iter()).collect();
    for home in 0..net.port_count() {
        let (mut port, mut walk) = (home, Vec::new());
        while let Some(&dart) = offers[port].find(|&dart| !used[dart / 2]) {
            used[dart / 2] = true;
            walk.push(dart);
            port = net.after(dart);
            if port == home {
                packing.push(std::mem::take(&mut walk));
            }
        }
    }
    packing
}
