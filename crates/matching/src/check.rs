//! Checkers for matchings and their certificates. They share no logic with the solver.

use graph_core::{Cost, DisjointSets};

use crate::{Duals, Edge, Goal};

/// What a checker found wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// An edge is cited that is not in the graph, or whose ends are not.
    #[error("there is no edge {0}")]
    UnknownEdge(usize),
    /// A vertex is cited that is not in the graph.
    #[error("there is no vertex {0}")]
    UnknownVertex(usize),
    /// Two matched edges, or a matched loop, meet at this vertex.
    #[error("vertex {0} is matched twice")]
    MatchedTwice(usize),
    /// A perfect matching leaves this vertex out.
    #[error("vertex {0} is not matched")]
    Unmatched(usize),
    /// The duals have the wrong lengths or signs, or their blossoms are not nested odd sets.
    #[error("the duals are malformed: {0}")]
    MalformedDuals(&'static str),
    /// The duals break the constraint of this edge.
    #[error("the duals violate the constraint of edge {0}")]
    ViolatedEdge(usize),
    /// The barrier leaves too few odd components to prove anything.
    #[error("the barrier does not leave more odd components than it has vertices")]
    NoProof,
    /// A total does not fit a [`Cost`].
    #[error("a total overflows")]
    Overflow,
}

/// Checks that `matched` is a matching, and a perfect one if `goal` asks for that. Returns its
/// weight. Takes linear time.
pub fn check(
    vertex_count: usize,
    edges: &[Edge],
    goal: Goal,
    matched: &[usize],
) -> Result<Cost, CheckError> {
    check_ends(vertex_count, edges)?;
    let mut covered = vec![false; vertex_count];
    let mut total: Cost = 0;
    for &id in matched {
        let &(u, v, weight) = edges.get(id).ok_or(CheckError::UnknownEdge(id))?;
        for end in [u, v] {
            if std::mem::replace(&mut covered[end], true) {
                return Err(CheckError::MatchedTwice(end));
            }
        }
        total = total.checked_add(weight).ok_or(CheckError::Overflow)?;
    }
    match covered.iter().position(|&covered| !covered) {
        Some(vertex) if goal == Goal::MinCostPerfect => Err(CheckError::Unmatched(vertex)),
        _ => Ok(total),
    }
}

/// Checks that `duals` satisfy the [dual program](crate), and returns the bound that they prove.
/// A matching of that weight is optimal. Takes O((n + m) log n) time.
pub fn check_duals(
    vertex_count: usize,
    edges: &[Edge],
    goal: Goal,
    duals: &Duals,
) -> Result<Cost, CheckError> {
    check_ends(vertex_count, edges)?;
    let require = |holds: bool, fault| holds.then_some(()).ok_or(CheckError::MalformedDuals(fault));
    let maximise = goal == Goal::MaxWeight;
    let count = duals.blossoms.len();
    require(
        duals.vertices.len() == vertex_count && duals.innermost.len() == vertex_count,
        "not one per vertex",
    )?;
    require(!maximise || duals.vertices.iter().all(|&y| y >= 0), "a vertex has a negative dual")?;
    require(
        duals.innermost.iter().flatten().all(|&b| b < count),
        "a vertex is in an unknown blossom",
    )?;

    let mut sizes = vec![0i128; count];
    duals.innermost.iter().flatten().for_each(|&blossom| sizes[blossom] += 1);
    let mut blossom_total = 0;
    for (index, blossom) in duals.blossoms.iter().enumerate().rev() {
        require(blossom.dual >= 0, "a blossom has a negative dual")?;
        require(sizes[index] % 2 == 1, "a blossom has an even number of vertices")?;
        blossom_total += i128::from(blossom.dual) * (sizes[index] / 2);
        if let Some(parent) = blossom.parent {
            require(parent < index, "a blossom comes before its parent")?;
            sizes[parent] += sizes[index];
        }
    }

    let ancestry = Ancestry::new(duals);
    for (id, &(u, v, weight)) in edges.iter().enumerate().filter(|(_, edge)| edge.0 != edge.1) {
        let excess =
            i128::from(duals.vertices[u]) + i128::from(duals.vertices[v]) - 2 * i128::from(weight);
        let shortfall = if maximise { -excess } else { excess };
        if shortfall > 0 && shortfall > ancestry.common_dual(duals.innermost[u], duals.innermost[v])
        {
            return Err(CheckError::ViolatedEdge(id));
        }
    }
    let vertex_total: i128 = duals.vertices.iter().map(|&y| i128::from(y)).sum();
    let bound = if maximise {
        (vertex_total + blossom_total).div_euclid(2)
    } else {
        (vertex_total - blossom_total + 1).div_euclid(2)
    };
    Cost::try_from(bound).map_err(|_| CheckError::Overflow)
}

/// Checks that `barrier` proves, by Tutte's theorem, that there is no perfect matching. Takes
/// nearly linear time.
pub fn check_infeasible(
    vertex_count: usize,
    edges: &[Edge],
    barrier: &[usize],
) -> Result<(), CheckError> {
    check_ends(vertex_count, edges)?;
    let mut kept = vec![true; vertex_count];
    for &vertex in barrier {
        *kept.get_mut(vertex).ok_or(CheckError::UnknownVertex(vertex))? = false;
    }
    let mut sets = DisjointSets::new(vertex_count);
    for &(u, v, _) in edges.iter().filter(|edge| kept[edge.0] && kept[edge.1]) {
        sets.union(u, v);
    }
    let odd = (0..vertex_count).filter(|&v| kept[v] && sets.find(v) == v && sets.size(v) % 2 == 1);
    if odd.count() > barrier.len() { Ok(()) } else { Err(CheckError::NoProof) }
}

fn check_ends(vertex_count: usize, edges: &[Edge]) -> Result<(), CheckError> {
    let stray = edges.iter().position(|&(u, v, _)| u.max(v) >= vertex_count);
    stray.map_or(Ok(()), |id| Err(CheckError::UnknownEdge(id)))
}

/// The blossom forest cut into heavy paths, so that a common ancestor is a few hops away.
struct Ancestry<'a> {
    duals: &'a Duals,
    /// The dual of each blossom plus those of all that contain it.
    totals: Vec<i128>,
    path_tops: Vec<usize>,
}

impl<'a> Ancestry<'a> {
    fn new(duals: &'a Duals) -> Self {
        let blossoms = &duals.blossoms;
        let mut weights = vec![1usize; blossoms.len()];
        for (index, blossom) in blossoms.iter().enumerate().rev() {
            if let Some(parent) = blossom.parent {
                weights[parent] += weights[index];
            }
        }
        let (mut totals, mut path_tops) = (Vec::new(), Vec::new());
        for (index, blossom) in blossoms.iter().enumerate() {
            totals
                .push(i128::from(blossom.dual) + blossom.parent.map_or(0, |parent| totals[parent]));
            let heavy_under =
                blossom.parent.filter(|&parent| 2 * weights[index] >= weights[parent]);
            path_tops.push(heavy_under.map_or(index, |parent| path_tops[parent]));
        }
        Self { duals, totals, path_tops }
    }

    fn common_dual(&self, mut a: Option<usize>, mut b: Option<usize>) -> i128 {
        while let (Some(first), Some(second)) = (a, b) {
            let (first_top, second_top) = (self.path_tops[first], self.path_tops[second]);
            if first_top == second_top {
                return self.totals[first.min(second)];
            }
            // Parents come first, so the later top cannot be above the other blossom.
            let later = if first_top > second_top { &mut a } else { &mut b };
            *later = self.duals.blossoms[first_top.max(second_top)].parent;
        }
        0
    }
}
