//! Choosing optional links that join the required ones.

use graph_core::{Adjacency, Cost, DisjointSets, Graph, Link, LinkId, ShortestPaths};

use super::block::Block;

/// The groups of terminals that required links hold together.
pub(super) fn groups(block: &Block) -> DisjointSets {
    let mut sets = DisjointSets::new(block.graph.vertex_count());
    for link in block.graph.links().iter().filter(|link| link.required) {
        sets.union(link.from.index(), link.to.index());
    }
    sets
}

/// By link: whether it is required, or on a light tree between the groups (Mehlhorn's Steiner
/// heuristic). Directions are ignored, and a link with no `weight` is not used.
pub(super) fn needed_links(
    block: &Block,
    mut weight: impl FnMut(usize) -> Option<Cost>,
) -> Vec<bool> {
    let mut needed = block.required();
    let mut sets = groups(block);
    let terminals = || block.graph.vertices().filter(|vertex| block.terminals[vertex.index()]);
    if terminals().next().is_none_or(|first| sets.size(first.index()) == terminals().count()) {
        return needed;
    }
    let (mut optional, mut ids) = (Graph::new(block.graph.vertex_count()), Vec::new());
    for (id, link) in block.graph.links().iter().enumerate().filter(|(_, link)| !link.required) {
        if let Some(weight) = weight(id) {
            optional.add_link(Link::edge(link.from, link.to, weight));
            ids.push(id);
        }
    }
    let paths = ShortestPaths::new(&optional, &Adjacency::outgoing(&optional), terminals());
    for &vertex in paths.reached() {
        if let Some(parent) = paths.parent(vertex) {
            sets.union(vertex.index(), optional.link(parent).opposite(vertex).index());
        }
    }
    let length = |(id, link): (LinkId, &Link)| {
        Some((paths.distance(link.from)? + link.cost + paths.distance(link.to)?, id))
    };
    let mut crossings: Vec<_> = optional.links_with_ids().filter_map(length).collect();
    crossings.sort_unstable();
    for (_, id) in crossings {
        let link = optional.link(id);
        if sets.union(link.from.index(), link.to.index()) {
            needed[ids[id.index()]] = true;
            for mut vertex in [link.from, link.to] {
                while let Some(parent) =
                    paths.parent(vertex).filter(|parent| !needed[ids[parent.index()]])
                {
                    needed[ids[parent.index()]] = true;
                    vertex = optional.link(parent).opposite(vertex);
                }
            }
        }
    }
    needed
}
