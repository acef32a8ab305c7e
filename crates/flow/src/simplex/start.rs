//! The first basis.

use graph_core::Cost;

use super::tree::{NONE, Node, Tree};
use crate::problem::UNLIMITED;

/// Hangs each vertex from the root by an artificial arc that carries its excess. The arcs into
/// vertices with a demand cost `penalty`. Vertex `v` of the problem is vertex `v + 1` of the tree.
pub(super) fn first_tree(excess: &[i64], penalty: Cost) -> Tree {
    let leaf = |last, up, down| Node { parent: 0, size: 1, last, arc: NONE, up, down };
    let mut nodes = vec![Node { parent: NONE, ..leaf(0, 0, 0) }];
    let mut potentials = vec![0];
    for (vertex, &excess) in (1..).zip(excess) {
        let demands = excess < 0;
        nodes.push(if demands {
            leaf(vertex, -excess, UNLIMITED)
        } else {
            leaf(vertex, UNLIMITED, excess)
        });
        potentials.push(if demands { penalty } else { 0 });
    }
    let order: Vec<u32> = (1..nodes.len() as u32).collect();
    Tree::new(nodes, potentials, &order)
}
