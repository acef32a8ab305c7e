//! Checks of answers and witnesses, in linear time. They share no logic with the solvers.

use graph_core::Cost;

use crate::Arc;

/// What is wrong with an answer. Vertices and arcs are positions, counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// A list has the wrong length, or names a vertex or an arc that does not exist.
    #[error("the answer does not match the network's vertices and arcs")]
    Shape,
    /// A flow is outside its arc's bounds.
    #[error("the flow on arc {arc} is outside its bounds")]
    Bounds {
        /// The arc.
        arc: usize,
    },
    /// The net flow out of a vertex is not its supply.
    #[error("the net flow out of vertex {vertex} is not its supply")]
    Conservation {
        /// The vertex.
        vertex: usize,
    },
    /// The stated cost is not the cost of the flow.
    #[error("the stated cost is not the cost of the flow")]
    Cost,
    /// An arc is not at the bound that its reduced cost asks for.
    #[error("the potentials do not prove the flow on arc {arc} optimal")]
    Slackness {
        /// The arc.
        arc: usize,
    },
    /// The cut or the cycle does not show what it should.
    #[error("the witness proves nothing")]
    Witness,
}

/// Checks that `flows` keep the bounds, meet the supplies and cost `cost`.
///
/// # Errors
/// The first violation found.
pub fn feasible(
    supplies: &[i64],
    arcs: &[Arc],
    cost: Cost,
    flows: &[i64],
) -> Result<(), Violation> {
    require(flows.len() == arcs.len() && ends_exist(supplies, arcs), Violation::Shape)?;
    let mut sent = vec![0i128; supplies.len()];
    let mut total = Some(0i128);
    for (index, (arc, &flow)) in arcs.iter().zip(flows).enumerate() {
        let within = arc.lower <= flow && arc.upper.is_none_or(|upper| flow <= upper);
        require(within, Violation::Bounds { arc: index })?;
        sent[arc.from] += i128::from(flow);
        sent[arc.to] -= i128::from(flow);
        total = total.and_then(|sum| sum.checked_add(i128::from(flow) * i128::from(arc.cost)));
    }
    match sent.iter().zip(supplies).position(|(&sent, &supply)| sent != supply.into()) {
        Some(vertex) => Err(Violation::Conservation { vertex }),
        None => require(total == Some(cost.into()), Violation::Cost),
    }
}

/// Checks that `flows` are [`feasible`], and that `potentials` prove them optimal.
///
/// # Errors
/// The first violation found.
pub fn optimal(
    supplies: &[i64],
    arcs: &[Arc],
    cost: Cost,
    flows: &[i64],
    potentials: &[Cost],
) -> Result<(), Violation> {
    feasible(supplies, arcs, cost, flows)?;
    require(potentials.len() == supplies.len(), Violation::Shape)?;
    arcs.iter().zip(flows).enumerate().try_for_each(|(index, (arc, &flow))| {
        let gain = i128::from(potentials[arc.to]) - i128::from(potentials[arc.from]);
        let settled = match i128::from(arc.cost).cmp(&gain) {
            std::cmp::Ordering::Greater => flow == arc.lower,
            std::cmp::Ordering::Less => Some(flow) == arc.upper,
            std::cmp::Ordering::Equal => true,
        };
        require(settled, Violation::Slackness { arc: index })
    })
}

/// Checks that the vertices of `cut` must send out more than their arcs allow.
///
/// # Errors
/// If the cut does not prove the problem infeasible.
pub fn infeasible(supplies: &[i64], arcs: &[Arc], cut: &[usize]) -> Result<(), Violation> {
    require(ends_exist(supplies, arcs), Violation::Shape)?;
    let mut inside = vec![false; supplies.len()];
    for &vertex in cut {
        *inside.get_mut(vertex).ok_or(Violation::Shape)? = true;
    }
    let mut trapped: i128 =
        (0..supplies.len()).filter(|&v| inside[v]).map(|v| i128::from(supplies[v])).sum();
    for arc in arcs {
        match (inside[arc.from], inside[arc.to]) {
            (true, false) => trapped -= i128::from(arc.upper.ok_or(Violation::Witness)?),
            (false, true) => trapped += i128::from(arc.lower),
            _ => {}
        }
    }
    require(trapped > 0, Violation::Witness)
}

/// Checks that `cycle` is a closed walk of negative cost on arcs with no upper bound.
///
/// # Errors
/// If it is not.
pub fn unbounded(arcs: &[Arc], cycle: &[usize]) -> Result<(), Violation> {
    require(cycle.iter().all(|&arc| arc < arcs.len()), Violation::Shape)?;
    let mut steps = cycle.iter().zip(cycle.iter().cycle().skip(1));
    let endless = steps.all(|(&a, &b)| arcs[a].to == arcs[b].from && arcs[a].upper.is_none());
    let cost: i128 = cycle.iter().map(|&arc| i128::from(arcs[arc].cost)).sum();
    require(endless && cost < 0, Violation::Witness)
}

fn ends_exist(supplies: &[i64], arcs: &[Arc]) -> bool {
    arcs.iter().all(|arc| arc.from < supplies.len() && arc.to < supplies.len())
}

fn require(holds: bool, otherwise: Violation) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(otherwise) }
}
