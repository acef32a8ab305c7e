//! Blossoms, and the combs that are blossoms of a shrunk graph.
//!
//! A tour crosses the border of a handle H an even number of times. An edge e of that border is
//! either used or leaves 2 − 2x(e) slack. A tooth T, whose parts in and out of H must both be
//! visited, either holds a crossing or leaves x(δ(T)) − 2 ≥ 2. For an odd number t of them,
//! x(δ(H)) plus their slacks is therefore at least t + 1.

use flow::cuts::{CutTree, Pipe};
use graph_core::{Buckets, Clock, DisjointSets};
use rand::Rng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::cut::{Cut, Edges, edge, obligations};
use super::support::{Support, ZERO};
use crate::problem::Problem;

const MIN_VIOLATION: f64 = 0.02;

/// Violated blossoms, and combs from so many random shrinkings.
pub(super) fn violated(
    problem: &Problem,
    support: &Support,
    edges: &Edges,
    shrinkings: usize,
    rng: &mut ChaCha8Rng,
    clock: &Clock,
) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for attempt in (0..=shrinkings).take_while(|_| !clock.should_stop()) {
        let graph = if attempt == 0 { support.clone() } else { shrink(problem, support, rng) };
        blossoms(problem, &graph, edges, clock, &mut cuts);
    }
    cuts
}

/// Shrinks some sets that are crossed just twice: covers, and then unions of two such sets.
fn shrink(problem: &Problem, support: &Support, rng: &mut ChaCha8Rng) -> Support {
    let ends = support.links.iter().flat_map(|&([a, b], value)| [(a, (b, value)), (b, (a, value))]);
    let (at, mut sets, mut is_taken) = (
        Buckets::new(support.count(), ends),
        DisjointSets::new(support.count()),
        vec![false; support.count()],
    );
    let mut customers: Vec<usize> = (0..problem.customer_count())
        .filter(|&customer| problem.cover(customer).len() > 1)
        .collect();
    customers.shuffle(rng);
    for customer in customers {
        let cover = problem.cover(customer);
        let border = || {
            cover
                .clone()
                .flat_map(|vertex| at.get(vertex))
                .filter(|end| !problem.covers(end.0, customer))
                .map(|end| end.1)
                .sum::<f64>()
        };
        if !cover.clone().any(|vertex| is_taken[vertex]) && border() < 2.2 {
            cover.clone().for_each(|vertex| is_taken[vertex] = true);
            cover.clone().zip(cover.skip(1)).for_each(|(a, b)| _ = sets.union(a, b));
        }
    }
    let mut graph = support.shrunk(&mut sets);
    let chance = rng.random_range(0.3..0.9);
    for _ in 0..rng.random_range(1..8) {
        let mut is_free = vec![true; graph.count()];
        graph.links.shuffle(rng);
        graph = graph.joined(|[a, b], value| {
            let is_tight = 2.0 * value > graph.degrees[a].min(graph.degrees[b]) - ZERO
                && graph.degrees[a] + graph.degrees[b] - 2.0 * value < 2.2;
            let joins = is_tight && is_free[a] && is_free[b] && rng.random_bool(chance);
            (is_free[a], is_free[b]) = (is_free[a] && !joins, is_free[b] && !joins);
            joins
        });
    }
    graph
}

/// Letchford, Reinelt and Theis's search, on the cut tree of each component of the fractional links.
fn blossoms(problem: &Problem, graph: &Support, edges: &Edges, clock: &Clock, cuts: &mut Vec<Cut>) {
    let is_single = |node: usize| graph.members.get(node).len() == 1;
    let is_obliged: Vec<bool> = (0..graph.count())
        .map(|node| graph.degrees[node] > 1.0 && obligations(problem, graph.members.get(node))[0])
        .collect();
    // What a link across the handle adds to the sum that must reach 1: as it is, and as a tooth.
    let weigh = |&([a, b], value): &([usize; 2], f64)| match () {
        () if is_single(a) && is_single(b) => [value, 1.0 - value],
        () if is_obliged[a] && is_obliged[b] => {
            [value, graph.degrees[a] + graph.degrees[b] - 3.0 - value]
        }
        () => [value, f64::INFINITY],
    };
    let weights: Vec<[f64; 2]> = graph.links.iter().map(weigh).collect();
    let least = |link: usize| weights[link][0].min(weights[link][1]);
    let mut sets = DisjointSets::new(graph.count());
    graph
        .links
        .iter()
        .enumerate()
        .filter(|(id, _)| least(*id) > ZERO)
        .for_each(|(_, ([a, b], _))| _ = sets.union(*a, *b));
    let leaders: Vec<usize> = (0..graph.count()).map(|node| sets.find(node)).collect();
    let components = Buckets::new(graph.count(), leaders.iter().copied().zip(0usize..));
    let at = Buckets::new(
        graph.count(),
        graph.links.iter().enumerate().flat_map(|(id, &([a, b], _))| [(a, (b, id)), (b, (a, id))]),
    );

    let mut is_inside = vec![false; graph.count()];
    let mut try_handle = |handle: &[usize]| {
        handle.iter().for_each(|&node| is_inside[node] = true);
        let border: Vec<usize> = handle
            .iter()
            .flat_map(|&node| at.get(node))
            .filter(|end| !is_inside[end.0])
            .map(|end| end.1)
            .collect();
        handle.iter().for_each(|&node| is_inside[node] = false);
        let mut teeth: Vec<usize> =
            border.iter().copied().filter(|&link| weights[link][1] < weights[link][0]).collect();
        let mut sum: f64 = border.iter().map(|&link| least(link)).sum();
        if teeth.len().is_multiple_of(2) {
            let change = |link: &usize| (weights[*link][0] - weights[*link][1]).abs();
            let Some(&link) = border.iter().min_by(|a, b| change(a).total_cmp(&change(b))) else {
                return;
            };
            sum += change(&link);
            if teeth.contains(&link) {
                teeth.retain(|&other| other != link)
            } else {
                teeth.push(link)
            }
        }
        if sum < 1.0 - MIN_VIOLATION && teeth.len() >= 3 {
            cuts.push(comb(graph, handle, &teeth, edges));
        }
    };
    let (mut tree, mut places) = (CutTree::new(), vec![0; graph.count()]);
    for nodes in
        (0..graph.count()).map(|leader| components.get(leader)).filter(|nodes| nodes.len() > 2)
    {
        try_handle(nodes);
        nodes.iter().enumerate().for_each(|(place, &node)| places[node] = place);
        let links = nodes.iter().flat_map(|&node| {
            at.get(node)
                .iter()
                .filter(move |end| end.0 > node && least(end.1) > ZERO)
                .map(move |end| (node, end))
        });
        let pipes: Vec<_> = links
            .map(|(node, end)| Pipe::edge(places[node], places[end.0], least(end.1)))
            .collect();
        if tree.build(nodes.len(), &pipes, clock).is_ok() {
            for branch in tree
                .edges()
                .filter(|branch| branch.value < 1.0 - MIN_VIOLATION && branch.side.len() > 1)
            {
                try_handle(&branch.side.iter().map(|&place| nodes[place]).collect::<Vec<_>>());
            }
        }
    }
}

fn comb(graph: &Support, handle: &[usize], teeth: &[usize], edges: &Edges) -> Cut {
    let mut cut = Cut::at_least(1).plus_border(&graph.expand(handle.iter().copied()), edges);
    for &tooth in teeth {
        match graph.expand(graph.links[tooth].0)[..] {
            [a, b] => {
                cut.edges.push((edge(a, b), -2));
                cut.lower -= 1;
            }
            ref members => {
                cut = cut.plus_border(members, edges);
                cut.lower += 3;
            }
        }
    }
    cut.edges.sort_unstable();
    cut.reduced()
}

#[cfg(test)]
mod tests {
    use graph_core::{Distances, Limits, Metric, VertexId};
    use rand::SeedableRng;

    use super::*;
    use crate::Instance;
    use crate::problem::legs;

    const COUNT: usize = 10;

    /// The values of these cycles together.
    fn point<'a>(
        cycles: impl Iterator<Item = &'a [usize]>,
        edges: &Edges,
        weight: f64,
    ) -> Vec<f64> {
        let mut values = vec![0.0; COUNT + edges.list.len()];
        for [a, b] in cycles.flat_map(legs) {
            values[a] += weight;
            values[edges.column(edge(a, b)).unwrap()] += weight;
        }
        values
    }

    #[test]
    fn no_comb_cuts_off_a_tour() {
        let (rng, clock) = (&mut ChaCha8Rng::seed_from_u64(1), Limits::new().start());
        let edges = Edges::new(COUNT, (0..COUNT).flat_map(|b| (0..b).map(move |a| [a, b])));
        let mut wide_teeth = 0;
        for _ in 0..200 {
            // Two triangles at a half, joined by three paths, violate a blossom however the paths are shrunk.
            let mut order: Vec<usize> = (0..COUNT).collect();
            order.shuffle(rng);
            let mut values = point(order[..6].chunks(3), &edges, 0.5);
            for [a, b] in [[0, 6], [6, 3], [1, 7], [7, 8], [8, 4], [2, 5]] {
                values[edges.column(edge(order[a], order[b])).unwrap()] = 1.0;
            }
            let cover = |vertex| {
                [vertex]
                    .into_iter()
                    .chain(rng.random_ratio(1, 4).then(|| rng.random_range(0..COUNT)))
                    .map(VertexId::new)
                    .collect()
            };
            let covers = (0..COUNT - 2).map(cover).collect();
            let instance = Instance::with_covers(
                Distances::from_points(vec![[0.0; 2]; COUNT], Metric::Rounded),
                covers,
            )
            .unwrap();
            let problem = Problem::new(&instance, None, &clock);
            let cuts = violated(&problem, &Support::new(&values, &edges), &edges, 6, rng, &clock);
            wide_teeth += cuts.iter().filter(|cut| cut.sets.len() > 1).count();
            let rows: Vec<_> = cuts.iter().map(|cut| cut.row(&edges)).collect();
            for _ in 0..4000 {
                order.shuffle(rng);
                let tour = &order[..rng.random_range(5..=COUNT)];
                if (0..problem.customer_count())
                    .all(|customer| tour.iter().any(|&vertex| problem.covers(vertex, customer)))
                {
                    let values = point([tour].into_iter(), &edges, 1.0);
                    assert!(rows.iter().all(|row| row.violation(&values) <= 0.0), "{tour:?}");
                }
            }
        }
        assert!(wide_teeth > 30, "{wide_teeth}");
    }
}
