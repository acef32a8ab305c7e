//! The tabu search of section 4.2.2.
//!
//! Read in a suitable direction, two circuits that leave by the same two ports can trade the paths
//! between them: the second move. If they meet a third time in the opposite order, one of the
//! results then falls in two: the first move.

use std::collections::{BTreeMap, VecDeque};

use graph_core::Clock;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use crate::engine::net::reversed;
use crate::engine::peel::Peeler;
use crate::engine::{Circuit, Net};

/// Two circuits, and whether the second is read backwards.
type Pair = (usize, usize, bool);
/// The places, in the two circuits so read, of darts that leave by one port.
type Meeting = (usize, usize);

pub(super) fn search(
    net: &Net,
    mut circuits: Vec<Circuit>,
    rng: &mut ChaCha8Rng,
    clock: &Clock,
) -> Vec<Circuit> {
    let tenure = net.vertex_count();
    let mut tabu: VecDeque<(usize, usize)> = VecDeque::new();
    let (mut peeler, mut idle) = (Peeler::new(net), 0);
    while idle < tenure && !clock.should_stop() {
        let Some(meetings) = meetings(net, &circuits, clock) else { break };
        let gain = meetings.iter().find_map(|(&pair, places)| Some((pair, crossing(places)?)));
        let trade = || {
            let allowed = meetings.iter().filter(|((a, b, _), _)| !tabu.contains(&(*a, *b)));
            let &(&pair, places) = allowed.collect::<Vec<_>>().choose(rng)?;
            let [p, q] = places.choose_multiple_array(rng)?;
            Some((pair, [p, q]))
        };
        let Some(((a, b, backwards), [p, q])) = gain.or_else(trade) else { break };
        if backwards {
            circuits[b] = reversed(&circuits[b]).collect();
        }
        let mut parts = Vec::new();
        for (p, q) in [(p, q), (q, p)] {
            let joined: Circuit =
                path(&circuits[a], p.0, q.0).chain(path(&circuits[b], q.1, p.1)).collect();
            peeler.split(net, &joined, &mut parts);
        }
        idle = if parts.len() > 2 { 0 } else { idle + 1 };
        circuits.extend(parts.drain(2..));
        (circuits[b], circuits[a]) = (parts.remove(1), parts.remove(0));
        tabu.push_back((a, b));
        if tabu.len() > tenure {
            tabu.pop_front();
        }
    }
    circuits
}

fn path(circuit: &[usize], from: usize, to: usize) -> impl Iterator<Item = usize> {
    let length = (to + circuit.len() - from) % circuit.len();
    circuit[from..].iter().chain(circuit).take(length).copied()
}

/// The pairs that meet twice or more, with no place used twice, in the order of the first circuit.
fn meetings(
    net: &Net,
    circuits: &[Circuit],
    clock: &Clock,
) -> Option<BTreeMap<Pair, Vec<Meeting>>> {
    // For each end: the circuit, direction and place at which a dart leaves by it.
    let mut readings = vec![(0, false, 0); 2 * net.edge_count()];
    for (index, circuit) in circuits.iter().enumerate() {
        for (place, &dart) in circuit.iter().enumerate() {
            readings[dart] = (index, false, place);
            readings[dart ^ 1] = (index, true, circuit.len() - 1 - place);
        }
    }
    let (mut all, mut own) = (BTreeMap::new(), Vec::new());
    for (a, circuit) in circuits.iter().enumerate() {
        if a % 64 == 63 && clock.should_stop() {
            return None;
        }
        own.clear();
        for (place, &dart) in circuit.iter().enumerate() {
            let others = net.leaving(net.port(dart)).iter().map(|&end| readings[end]);
            own.extend(others.filter(|other| other.0 > a).map(|(b, way, at)| (b, way, place, at)));
        }
        own.sort_unstable();
        for group in own.chunk_by(|x, y| (x.0, x.1) == (y.0, y.1)).filter(|group| group.len() > 1) {
            let mut places: Vec<Meeting> = group.iter().map(|entry| (entry.2, entry.3)).collect();
            places.sort_unstable_by_key(|meeting| meeting.1);
            places.dedup_by_key(|meeting| meeting.1);
            places.sort_unstable();
            places.dedup_by_key(|meeting| meeting.0);
            if places.len() > 1 {
                all.insert((a, group[0].0, group[0].1), places);
            }
        }
    }
    Some(all)
}

/// Two meetings at which a trade makes a third circuit. Some three meetings come in opposite
/// cyclic orders exactly when three that include the first do.
fn crossing(places: &[Meeting]) -> Option<[Meeting; 2]> {
    let first = places[0];
    let turned = |meeting: Meeting| meeting.1.wrapping_sub(first.1);
    let pair = places[1..].windows(2).find(|pair| turned(pair[0]) > turned(pair[1]))?;
    Some([first, pair[0]])
}
