//! Finding the sets of vertices whose border a fractional tour crosses too seldom.

use flow::cuts::{CutTree, MaxFlow, Pipe};
use graph_core::{Buckets, Clock, DisjointSets};

use crate::general::block::Block;
use crate::general::connect;

const ZERO: f64 = 1e-6;
/// Cuts violated by less than this are not worth a round.
const MIN_VIOLATION: f64 = 0.01;

/// The classes of a partition, numbered from 0.
struct Classes {
    of: Vec<usize>,
    members: Buckets<usize>,
}

impl Classes {
    fn new(mut sets: DisjointSets, count: usize) -> Self {
        let (mut numbers, mut classes) = (vec![usize::MAX; count], 0);
        let mut number = |element| {
            let number = &mut numbers[sets.find(element)];
            if *number == usize::MAX {
                (*number, classes) = (classes, classes + 1);
            }
            *number
        };
        let of: Vec<usize> = (0..count).map(&mut number).collect();
        Self { members: Buckets::new(classes, of.iter().copied().zip(0..)), of }
    }

    /// The components of the links for which `joins` holds.
    fn of_links(block: &Block, joins: impl Fn(usize) -> bool) -> Self {
        let mut sets = DisjointSets::new(block.graph.vertex_count());
        for (_, link) in block.graph.links().iter().enumerate().filter(|&(id, _)| joins(id)) {
            sets.union(link.from.index(), link.to.index());
        }
        Self::new(sets, block.graph.vertex_count())
    }

    fn count(&self) -> usize {
        self.members.key_count()
    }

    fn expand(&self, classes: impl IntoIterator<Item = usize>) -> Vec<usize> {
        classes.into_iter().flat_map(|class| self.members.get(class)).copied().collect()
    }

    /// The links between classes that carry something.
    fn pipes(&self, block: &Block, capacities: &[f64]) -> Vec<Pipe<f64>> {
        let links = block.graph.links().iter().zip(capacities);
        let pipes = links.map(|(link, &capacity)| {
            Pipe::edge(self.of[link.from.index()], self.of[link.to.index()], capacity)
        });
        pipes.filter(|pipe| pipe.from != pipe.to && pipe.capacity > ZERO).collect()
    }
}

/// Sets with an odd number of required links across their border and less than one extra pass.
///
/// An odd component of the extra passes is such a set as it stands. In every component, Padberg
/// and Rao's cut tree then finds the worst set exactly, along with many others.
pub(super) fn odd_sets(block: &Block, totals: &[f64], clock: &Clock) -> Vec<Vec<usize>> {
    let required = block.required();
    let extras: Vec<f64> = totals
        .iter()
        .zip(&required)
        .map(|(total, &required)| total - f64::from(required))
        .collect();
    let odd_vertices = block.odd_vertices(&required);
    let nodes = Classes::of_links(block, |link| extras[link] >= 1.0 - MIN_VIOLATION);
    let is_odd = |node: usize| {
        nodes.members.get(node).iter().filter(|&&vertex| odd_vertices[vertex]).count() % 2 == 1
    };
    let odd: Vec<bool> = (0..nodes.count()).map(is_odd).collect();
    let pipes = nodes.pipes(block, &extras);
    let mut sets = DisjointSets::new(nodes.count());
    pipes.iter().for_each(|pipe| _ = sets.union(pipe.from, pipe.to));
    let components = Classes::new(sets, nodes.count());
    let pipes_of = Buckets::new(
        components.count(),
        pipes.iter().map(|pipe| components.of[pipe.from]).zip(0usize..),
    );

    let (mut found, mut tree, mut places) = (Vec::new(), CutTree::new(), vec![0; nodes.count()]);
    for component in 0..components.count() {
        let members = components.members.get(component);
        let odd_count = members.iter().filter(|&&node| odd[node]).count();
        if odd_count % 2 == 1 {
            found.push(nodes.expand(members.iter().copied()));
        }
        if odd_count < 2 {
            continue;
        }
        members.iter().enumerate().for_each(|(place, &node)| places[node] = place);
        let local = pipes_of.get(component).iter().map(|&id| {
            Pipe::edge(places[pipes[id].from], places[pipes[id].to], pipes[id].capacity)
        });
        if tree.build(members.len(), &local.collect::<Vec<_>>(), clock).is_err() {
            break;
        }
        let mut odd_below: Vec<bool> = members.iter().map(|&node| odd[node]).collect();
        for edge in tree.edges() {
            odd_below[edge.parent] ^= odd_below[edge.vertex];
            let odd_above = odd_below[edge.vertex] != (odd_count % 2 == 1);
            if edge.value < 1.0 - MIN_VIOLATION {
                let below_is_smaller = 2 * edge.side.len() <= members.len();
                if odd_below[edge.vertex] && (below_is_smaller || !odd_above) {
                    found.push(nodes.expand(edge.side.iter().map(|&place| members[place])));
                } else if odd_above {
                    let mut above = vec![true; members.len()];
                    edge.side.iter().for_each(|&place| above[place] = false);
                    found.push(
                        nodes.expand(
                            members
                                .iter()
                                .zip(above)
                                .filter(|(_, above)| *above)
                                .map(|(&node, _)| node),
                        ),
                    );
                }
            }
        }
    }
    found
}

/// Sets that split the terminals, and whose border is crossed less than twice.
pub(super) fn disconnected_sets(block: &Block, totals: &[f64], clock: &Clock) -> Vec<Vec<usize>> {
    let mut sets = connect::groups(block);
    for (link, _) in
        block.graph.links().iter().zip(totals).filter(|(_, total)| **total >= 2.0 - MIN_VIOLATION)
    {
        sets.union(link.from.index(), link.to.index());
    }
    let nodes = Classes::new(sets, block.graph.vertex_count());
    let has_terminal =
        |&node: &usize| nodes.members.get(node).iter().any(|&vertex| block.terminals[vertex]);
    let mut groups: Vec<usize> = (0..nodes.count()).filter(has_terminal).collect();
    groups.sort_by_key(|&node| nodes.members.get(node).len());
    let Some(root) = groups.pop().filter(|_| !groups.is_empty()) else { return Vec::new() };

    let (mut network, mut found, mut is_cut_off) =
        (MaxFlow::new(), Vec::new(), vec![false; nodes.count()]);
    if network.load(nodes.count(), &nodes.pipes(block, totals)).is_err() {
        return found;
    }
    for group in groups {
        if is_cut_off[group] {
            continue;
        }
        // The cut nearest the group, then the one nearest the root.
        for (source, sink) in [(group, root), (root, group)] {
            let Ok(Some(cut)) = network.min_cut_below(source, sink, 2.0 - MIN_VIOLATION, clock)
            else {
                break;
            };
            cut.side.iter().for_each(|&node| is_cut_off[node] |= source == group);
            found.push(nodes.expand(cut.side));
        }
    }
    found
}
