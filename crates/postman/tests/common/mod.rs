//! Brute force, and random small cases to try it on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use graph_core::{Cost, Graph, Link, Status, VertexId};
use postman::{
    End, Error, Options, Solution, check, check_infeasible, outside_largest_component, solve,
};
use proptest::prelude::*;

pub(crate) fn v(index: usize) -> VertexId {
    VertexId::new(index)
}

/// Dijkstra's algorithm over pairs of a vertex and the set of required links served.
pub(crate) fn brute_force(graph: &Graph, options: &Options) -> Option<Cost> {
    let dropped =
        if options.largest_component { outside_largest_component(graph) } else { Vec::new() };
    let links: Vec<&Link> = graph
        .links_with_ids()
        .filter(|(id, _)| !dropped.contains(id))
        .map(|(_, link)| link)
        .collect();
    let rank = |index: usize| links[..index].iter().filter(|link| link.required).count();
    let bits: Vec<usize> =
        (0..links.len()).map(|index| usize::from(links[index].required) << rank(index)).collect();
    let required = rank(links.len());
    let all: usize = bits.iter().sum();
    let from =
        |start: VertexId| {
            let mut settled = vec![false; graph.vertex_count() << required];
            let mut heap = BinaryHeap::from([Reverse((0, start, 0))]);
            while let Some(Reverse((cost, at, served))) = heap.pop() {
                if std::mem::replace(&mut settled[at.index() << required | served], true) {
                    continue;
                }
                if served == all
                    && (options.end == End::Free
                        || options.end == End::At(at)
                        || (options.end == End::Closed && at == start))
                {
                    return Some(cost);
                }
                for (index, link) in links.iter().enumerate() {
                    heap.extend(link.cost_from(at).map(|more| {
                        Reverse((cost + more, link.opposite(at), served | bits[index]))
                    }));
                }
            }
            None
        };
    graph
        .vertices()
        .filter(|&start| options.start.is_none_or(|fixed| fixed == start))
        .filter_map(from)
        .min()
}

/// Solves, and holds the answer against the checkers and the true optimum.
pub(crate) fn solve_checked(
    graph: &Graph,
    options: &Options,
    optimum: Option<Cost>,
) -> Option<Solution> {
    match solve(graph, options) {
        Ok(solution) => {
            assert_eq!(check(graph, options, &solution.walk), Ok(solution.objective));
            assert!(
                (solution.bound..=solution.objective).contains(&optimum.unwrap()),
                "{solution:?} against {optimum:?}"
            );
            assert_eq!(solution.status == Status::Optimal, solution.bound == solution.objective);
            for (id, _) in graph.links_with_ids() {
                let passes = solution.walk.iter().filter(|step| step.link == id).count();
                assert_eq!(solution.repeats[id.index()].total(), passes as u64);
            }
            Some(solution)
        }
        Err(Error::Infeasible(witness)) => {
            assert_eq!(
                (optimum, check_infeasible(graph, options, &witness)),
                (None, Ok(())),
                "{witness:?}"
            );
            None
        }
        Err(error) => panic!("{error}"),
    }
}

/// Small graphs with loops, parallel links and zero costs, under every kind of start and end.
/// `link` makes a link from its ends, two costs and a number below 12.
pub(crate) fn cases(
    link: fn(VertexId, VertexId, Cost, Cost, u8) -> Link,
) -> impl Strategy<Value = (Graph, Options)> {
    (1..=6usize).prop_flat_map(move |n| {
        let links = prop::collection::vec((0..n, 0..n, 0..9i64, 0..9i64, 0..12u8), 0..11);
        let end =
            prop_oneof![Just(End::Closed), Just(End::Free), (0..n).prop_map(|end| End::At(v(end)))];
        (links, prop::option::of(0..n), end, prop::bool::weighted(0.3)).prop_map(
            move |(links, start, end, largest)| {
                let mut graph = Graph::new(n);
                graph.extend(
                    links
                        .into_iter()
                        .map(|(a, b, cost, reverse, kind)| link(v(a), v(b), cost, reverse, kind)),
                );
                let mut options = Options::new().with_end(end);
                (options.start, options.largest_component) = (start.map(v), largest);
                (graph, options)
            },
        )
    })
}
