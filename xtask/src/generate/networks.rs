//! Seeded minimum-cost flow networks. All are feasible.

use flow::Arc;
use rand::Rng;
use rand::seq::SliceRandom;

use super::rng;

/// A minimum-cost flow problem.
pub(crate) struct Network {
    pub(crate) supplies: Vec<i64>,
    pub(crate) arcs: Vec<Arc>,
}

/// Like NETGEN with the settings of LEMON's benchmarks: √n sources and as many sinks, 1,000 √n units
/// of supply, costs to 10,000 and capacities to 1,000. A dear chain from each source has room for
/// its supply, and the other arcs are random.
pub(crate) fn random(vertex_count: usize, arc_count: usize) -> Network {
    let mut rng = rng();
    let terminals = vertex_count.isqrt();
    let first_sink = vertex_count - terminals;
    let mut inner: Vec<usize> = (terminals..first_sink).collect();
    inner.shuffle(&mut rng);
    let (mut supplies, mut arcs) = (vec![0; vertex_count], Vec::new());
    for (source, chain) in inner.chunks(inner.len().div_ceil(terminals)).enumerate() {
        let shares = [rng.random_range(1..1000), rng.random_range(1..1000)];
        supplies[source] = shares[0] + shares[1];
        let room = Some(supplies[source]);
        let mut tail = source;
        for &head in chain {
            arcs.push(Arc::new(tail, head, 10_000).with_bounds(0, room));
            tail = head;
        }
        for share in shares {
            let sink = rng.random_range(first_sink..vertex_count);
            supplies[sink] -= share;
            arcs.push(Arc::new(tail, sink, 10_000).with_bounds(0, room));
        }
    }
    while arcs.len() < arc_count {
        let (from, to) =
            (rng.random_range(0..first_sink), rng.random_range(terminals..vertex_count));
        let arc = Arc::new(from, to, rng.random_range(1..=10_000));
        arcs.extend((from != to).then_some(arc.with_bounds(0, Some(rng.random_range(1..=1000)))));
    }
    arcs.sort_by_key(|arc| arc.from);
    Network { supplies, arcs }
}

/// A square grid with arcs both ways, costs to 10,000 and capacities to 1,000. It has `side` sources
/// and as many sinks at random places, and a staircase between each pair is widened to hold its supply.
pub(crate) fn grid(side: usize) -> Network {
    let mut rng = rng();
    let mut supplies = vec![0; side * side];
    let mut needed = std::collections::BTreeMap::new();
    for _ in 0..side {
        let [mut at, sink] = [(); 2].map(|()| rng.random_range(0..side * side));
        let amount = rng.random_range(1..2000);
        supplies[at] += amount;
        supplies[sink] -= amount;
        while at != sink {
            let across = at / side == sink / side || (at % side != sink % side && rng.random());
            let (step, onward) =
                if across { (1, at % side < sink % side) } else { (side, at < sink) };
            let next = if onward { at + step } else { at - step };
            *needed.entry((at, next)).or_insert(0) += amount;
            at = next;
        }
    }
    let arc = |(from, to)| {
        let room = rng.random_range(1..=1000).max(needed.get(&(from, to)).copied().unwrap_or(0));
        Arc::new(from, to, rng.random_range(1..=10_000)).with_bounds(0, Some(room))
    };
    Network { supplies, arcs: grid_arcs(side).map(arc).collect() }
}

/// The directed postman's kernel: a square grid with no upper bounds, costs from 10 to 300, and
/// supplies from -3 to 3 at every vertex.
pub(crate) fn streets(side: usize) -> Network {
    let mut rng = rng();
    let mut supplies: Vec<i64> = (0..side * side / 2)
        .map(|_| rng.random_range(0..=3))
        .flat_map(|supply| [supply, -supply])
        .collect();
    supplies.resize(side * side, 0);
    supplies.shuffle(&mut rng);
    let arcs = grid_arcs(side).map(|(from, to)| Arc::new(from, to, rng.random_range(10..=300)));
    Network { supplies, arcs: arcs.collect() }
}

/// A transportation problem: an arc from each of `count` sources to each of `count` sinks, with
/// supplies to 1,000 and costs to 10,000.
pub(crate) fn transport(count: usize) -> Network {
    let mut rng = rng();
    let mut supplies: Vec<i64> = (0..count).map(|_| rng.random_range(1..=1000)).collect();
    let mut demands: Vec<i64> = supplies.iter().map(|supply| -supply).collect();
    demands.shuffle(&mut rng);
    supplies.extend(demands);
    let arc = |pair| Arc::new(pair / count, count + pair % count, rng.random_range(1..=10_000));
    Network { supplies, arcs: (0..count * count).map(arc).collect() }
}

fn grid_arcs(side: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..side * side).flat_map(move |at| {
        let (row, column) = (at / side, at % side);
        let neighbours = [
            (row > 0).then(|| at - side),
            (column > 0).then(|| at - 1),
            (column + 1 < side).then(|| at + 1),
            (row + 1 < side).then(|| at + side),
        ];
        neighbours.into_iter().flatten().map(move |next| (at, next))
    })
}
