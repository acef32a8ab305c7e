//! Reading the matching and the duals out of the engine.

use graph_core::Cost;

use super::{Engine, NONE};
use crate::{Blossom, Duals};

/// The engine's last state, in terms of minimised costs.
pub(crate) struct Outcome {
    /// The numbers of the matched edges, in no order.
    pub(crate) edges: Vec<usize>,
    pub(crate) duals: Duals,
    pub(crate) bound: Cost,
}

impl Engine {
    /// Opens every blossom, outermost first. No tree may be standing.
    pub(crate) fn finish(mut self) -> Outcome {
        let vertices = 0..self.nodes.len() as u32;
        let radii: Vec<Cost> = vertices.clone().map(|vertex| self.radius(vertex)).collect();
        let mut doubled_bound: i128 = radii.iter().map(|&radius| i128::from(radius)).sum();
        let mut duals = Duals::new(radii, Vec::new(), vec![None; self.nodes.len()]);

        let outermost = |&vertex: &u32| {
            self.group(vertex) == vertex && self.nodes[vertex as usize].blossom != NONE
        };
        let mut closed: Vec<(u32, Option<usize>)> =
            vertices.clone().filter(outermost).map(|group| (group, None)).collect();
        while let Some((group, mut parent)) = closed.pop() {
            let blossom = self.nodes[group as usize].blossom;
            if blossom == NONE {
                duals.innermost[group as usize] = parent;
                continue;
            }
            let dual = self.blossom_dual(group);
            if dual > 0 {
                doubled_bound -= i128::from(dual) * i128::from(self.members(group, blossom).2 - 1);
                duals.blossoms.push(Blossom::new(2 * dual, parent));
                parent = Some(duals.blossoms.len() - 1);
                self.duals[group as usize].radius -= dual;
            }
            let id = self.expand_free(group);
            closed.extend(self.blossoms[id].children.iter().map(|child| (child.group, parent)));
        }

        let matched_edge = |vertex: u32| {
            let mate = self.nodes[vertex as usize].mate.outer;
            let neighbours = if mate < vertex { self.neighbours.get(vertex as usize) } else { &[] };
            let parallel = neighbours.iter().filter(|next| next.vertex == mate);
            parallel.min_by_key(|next| next.cost).map(|next| next.edge as usize)
        };
        let bound = (doubled_bound + 1).div_euclid(2).min(Cost::MAX.into()) as Cost;
        Outcome { edges: vertices.filter_map(matched_edge).collect(), duals, bound }
    }
}
