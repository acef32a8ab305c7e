//! Listing cheap circuits, for the heuristics.

use graph_core::Clock;

use super::net::{Circuit, Net};
use super::pricing::Homeward;

/// The search from one edge looks at no more than so many darts for each circuit it may find.
const STEPS_PER_CIRCUIT: usize = 400;

/// Circuits that cost less than `limit` and leave no port twice, each once. The list lacks some if
/// an edge accounts for more than `per_edge`, or if they are very hard to find.
pub(crate) fn cheap_circuits(
    net: &Net,
    prices: &[f64],
    limit: f64,
    per_edge: usize,
    clock: &Clock,
) -> Vec<Circuit> {
    let mut homeward = Homeward::new(net, prices, limit);
    let (mut left, mut used) = (vec![false; net.port_count()], vec![false; net.edge_count()]);
    let (mut found, mut path) = (Vec::new(), Vec::new());
    for home in (0..net.port_count()).take_while(|_| !clock.should_stop()) {
        if !homeward.aim_at(home) {
            continue;
        }
        for &first in net.leaving(home).iter().take_while(|_| !clock.should_stop()) {
            let price = homeward.remove(first / 2);
            if price >= limit {
                continue;
            } else if net.after(first) == home {
                found.push(vec![first]);
                continue;
            }
            let (enough, mut steps) = (found.len() + per_edge, per_edge * STEPS_PER_CIRCUIT);
            left[net.after(first)] = true;
            path.push((first, price, net.leaving(net.after(first)).iter()));
            while let Some((last, cost, darts)) = path.last_mut() {
                let Some(&dart) = darts.next().filter(|_| steps > 0 && found.len() < enough) else {
                    (left[net.after(*last)], used[*last / 2]) = (false, false);
                    path.pop();
                    continue;
                };
                steps -= 1;
                let (cost, port) = (*cost + homeward.prices[dart / 2], net.after(dart));
                if cost + homeward.least_from(port) >= limit || left[port] || used[dart / 2] {
                    continue;
                } else if port == home {
                    found.push(path.iter().map(|step| step.0).chain([dart]).collect());
                } else {
                    (left[port], used[dart / 2]) = (true, true);
                    path.push((dart, cost, net.leaving(port).iter()));
                }
            }
        }
    }
    found
}
