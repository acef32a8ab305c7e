//! Splitting at cut vertices.

use std::collections::BTreeMap;

use graph_core::DisjointSets;

use super::net::{NONE, Net};

/// Sets of edges that can be decomposed apart: the biconnected blocks, except that those whose
/// colours do not balance at a cut vertex stay together, since circuits must cross there.
pub(crate) fn independent_parts(net: &Net) -> Vec<Vec<usize>> {
    let mut sets = biconnected(net);
    if net.is_alternating() {
        let mut crossings = Vec::new();
        for vertex in 0..net.vertex_count() {
            let mut surplus = BTreeMap::new();
            for end in net.ends_at(vertex) {
                *surplus.entry(sets.find(end / 2)).or_insert(0) += [1, -1][net.port(end) & 1];
            }
            surplus.retain(|_, surplus: &mut i64| *surplus != 0);
            crossings.extend(surplus.keys().copied().zip(surplus.keys().copied().skip(1)));
        }
        for (a, b) in crossings {
            sets.union(a, b);
        }
    }
    let mut parts = vec![Vec::new(); net.edge_count()];
    (0..net.edge_count()).for_each(|edge| parts[sets.find(edge)].push(edge));
    parts.retain(|part| !part.is_empty());
    parts
}

/// The edges by block, after Hopcroft and Tarjan. A loop is a block of its own.
fn biconnected(net: &Net) -> DisjointSets {
    let mut sets = DisjointSets::new(net.edge_count());
    let (mut depths, mut lows) = (vec![NONE; net.vertex_count()], vec![0; net.vertex_count()]);
    for root in 0..net.vertex_count() {
        if depths[root] != NONE {
            continue;
        }
        depths[root] = 0;
        let mut path = vec![(root, NONE, net.ends_at(root))];
        while let Some((vertex, entry, ends)) = path.last_mut() {
            let (vertex, entry) = (*vertex, *entry);
            if let Some(dart) = ends.next() {
                let other = net.vertex(dart ^ 1);
                if depths[other] == NONE {
                    (depths[other], lows[other]) = (path.len(), path.len());
                    path.push((other, dart / 2, net.ends_at(other)));
                } else if depths[other] < depths[vertex] && dart / 2 != entry {
                    lows[vertex] = lows[vertex].min(depths[other]);
                    sets.union(entry, dart / 2);
                }
                continue;
            }
            path.pop();
            if let Some(&(parent, above, _)) = path.last()
                && lows[vertex] < depths[parent]
            {
                lows[parent] = lows[parent].min(lows[vertex]);
                sets.union(above, entry);
            }
        }
    }
    sets
}
