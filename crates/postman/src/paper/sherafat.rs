//! Sherafat's branch and bound, the paper's *PCC-Misto*, alone or as the second half of the hybrid.

use graph_core::Cost;

use super::improve;
use super::record::{Halt, Record};
use super::relaxation::{Fixing, Relaxation, Way};

/// What the hybrid adds to the search.
pub(super) struct Hybrid<'a> {
    /// The GRASP's best descent, which the search follows first.
    pub(super) descent: Vec<Fixing>,
    /// Improves each new walk, so that the search's own circulation stays as it is.
    pub(super) improver: Relaxation<'a>,
}

/// One level of the path from the root to the node in hand.
struct Level {
    fixing: Fixing,
    /// Whether the edge's other direction is still to be tried.
    has_sibling: bool,
    /// The parent's cost, which bounds both directions.
    bound: Cost,
}

/// Searches depth first from the solved root in `relaxation`.
pub(super) fn search(
    relaxation: &mut Relaxation,
    record: &mut Record,
    mut hybrid: Option<Hybrid>,
) -> Result<(), Halt> {
    record.phase = "branch and bound";
    let first_bound = record.figures.first_bound.expect("the root is solved");
    // The hybrid is content within one cheapest link of the first bound, which proves nothing.
    let cheapest = relaxation.graph.links().iter().map(|link| link.least_cost()).min();
    let tolerance = cheapest.filter(|_| hybrid.is_some()).unwrap_or(0);
    let is_done = |record: &Record| {
        record.is_proved() || record.objective().is_some_and(|it| it - first_bound <= tolerance)
    };

    let mut guide = hybrid.as_mut().map(|hybrid| std::mem::take(&mut hybrid.descent).into_iter());
    let mut path: Vec<Level> = Vec::new();
    // No level above this one has a sibling left.
    let mut shallowest_open = 0;
    let mut cost = first_bound;
    while !is_done(record) {
        let is_promising = record.is_improved_by(cost);
        if let (true, Some(dearest)) = (is_promising, relaxation.triangular(0)) {
            let fixing = guide.as_mut().and_then(Iterator::next).unwrap_or((dearest, Way::Forward));
            relaxation.fix(fixing.0, Some(fixing.1));
            path.push(Level { fixing, has_sibling: true, bound: cost });
        } else {
            if is_promising {
                record.offer(cost, relaxation.repeats());
                if let Some(Hybrid { improver, .. }) = &mut hybrid {
                    improve::generic(improver, relaxation.repeats(), record)?;
                }
            }
            guide = None;
            if !backtrack(&mut path, relaxation) {
                record.raise_bound(Cost::MAX);
                break;
            }
        }
        // Costs rise along the path, so the shallowest open node has the least bound.
        while shallowest_open + 1 < path.len() && !path[shallowest_open].has_sibling {
            shallowest_open += 1;
        }
        record.raise_bound(path[shallowest_open].bound);
        cost = relaxation.solve(record)?;
        record.figures.nodes += 1;
    }
    Ok(())
}

/// Turns round the deepest edge that has not been tried both ways, and frees those below it. Says
/// whether there was one.
fn backtrack(path: &mut Vec<Level>, relaxation: &mut Relaxation) -> bool {
    while let Some(Level { fixing: (edge, way), has_sibling, .. }) = path.last_mut() {
        if std::mem::take(has_sibling) {
            *way = way.reversed();
            relaxation.fix(*edge, Some(*way));
            return true;
        }
        relaxation.fix(*edge, None);
        path.pop();
    }
    false
}
