//! The paper's two improvements. Each keeps one pass of a walk on every edge, forgets the other
//! passes, and lets a minimum-cost flow choose them afresh. The walk itself meets those demands, so
//! neither can make it dearer.

use graph_core::{Cost, LinkId, Repeats};

use super::record::{Halt, Record};
use super::relaxation::{Relaxation, Way};

fn busier_way(passes: Repeats) -> Way {
    if passes.forward >= passes.backward { Way::Forward } else { Way::Backward }
}

/// Negreiros and Coelho's generic improvement: each edge keeps the direction that `walk` uses most.
/// Leaves the new walk in `relaxation`, offers it to `record`, and returns its cost.
pub(super) fn generic(
    relaxation: &mut Relaxation,
    walk: &[Repeats],
    record: &mut Record,
) -> Result<Cost, Halt> {
    for (index, &passes) in walk.iter().enumerate() {
        let id = LinkId::new(index);
        if relaxation.is_edge(id) {
            relaxation.fix(id, Some(busier_way(passes)));
        }
    }
    let cost = relaxation.solve(record)?;
    record.offer(cost, relaxation.repeats());
    Ok(cost)
}

/// Pearn and Chou's improvement: each edge that `walk` crosses both ways is tried in its other
/// direction too, and keeps the better.
pub(super) fn pearn_chou(
    relaxation: &mut Relaxation,
    walk: &[Repeats],
    record: &mut Record,
) -> Result<(), Halt> {
    let mut least = generic(relaxation, walk, record)?;
    let two_way = walk.iter().enumerate().filter(|(_, it)| it.forward > 0 && it.backward > 0);
    for (index, &passes) in two_way {
        let (edge, way) = (LinkId::new(index), busier_way(passes));
        relaxation.fix(edge, Some(way.reversed()));
        let cost = relaxation.solve(record)?;
        if cost < least {
            least = cost;
            record.offer(cost, relaxation.repeats());
        } else {
            relaxation.fix(edge, Some(way));
        }
    }
    Ok(())
}
