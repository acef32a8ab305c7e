//! Checks of answers and witnesses, in linear time. They share no logic with the solvers.

use graph_core::Cost;

use crate::Arc;

/// What is wrong with an answer. Vertices and arcs are positions, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// A list has the wrong length, or names a vertex or an arc that does not exist.
    #[error("the answer does not match the network's vertices and arcs")]
    Shape,
    /// The flow on this arc is outside its bounds.
    #[error("the flow on arc {0} is outside its bounds")]
    Bounds(usize),
    /// The net flow out of this vertex is not its supply.
    #[error("the net flow out of vertex {0} is not its supply")]
    Conservation(usize),
    /// The cost of the flow does not fit a [`Cost`].
    #[error("the cost of the flow overflows")]
    Overflow,
    /// This arc is not at the bound that its reduced cost asks for.
    #[error("the potentials do not prove the flow on arc {0} optimal")]
    Slackness(usize),
    /// The cut or the cycle does not show what it should.
    #[error("the witness proves nothing")]
    NoProof,
}

/// Checks that `flows` keep the bounds and meet the supplies, and returns their cost. Takes
/// linear time.
///
/// # Errors
/// The first violation found.
pub fn check(supplies: &[i64], arcs: &[Arc], flows: &[i64]) -> Result<Cost, CheckError> {
    require(flows.len() == arcs.len() && ends_exist(supplies, arcs), CheckError::Shape)?;
    let mut sent = vec![0i128; supplies.len()];
    let mut total = Some(0i128);
    for (index, (arc, &flow)) in arcs.iter().zip(flows).enumerate() {
        let within = arc.lower <= flow && arc.upper.is_none_or(|upper| flow <= upper);
        require(within, CheckError::Bounds(index))?;
        sent[arc.from] += i128::from(flow);
        sent[arc.to] -= i128::from(flow);
        total = total.and_then(|sum| sum.checked_add(i128::from(flow) * i128::from(arc.cost)));
    }
    match sent.iter().zip(supplies).position(|(&sent, &supply)| sent != supply.into()) {
        Some(vertex) => Err(CheckError::Conservation(vertex)),
        None => total.and_then(|total| total.try_into().ok()).ok_or(CheckError::Overflow),
    }
}

/// As [`check`], and checks that `potentials` prove the flows optimal. Takes linear time.
///
/// # Errors
/// The first violation found.
pub fn check_optimal(
    supplies: &[i64],
    arcs: &[Arc],
    flows: &[i64],
    potentials: &[Cost],
) -> Result<Cost, CheckError> {
    let cost = check(supplies, arcs, flows)?;
    require(potentials.len() == supplies.len(), CheckError::Shape)?;
    arcs.iter().zip(flows).enumerate().try_for_each(|(index, (arc, &flow))| {
        let gain = i128::from(potentials[arc.to]) - i128::from(potentials[arc.from]);
        let settled = match i128::from(arc.cost).cmp(&gain) {
            std::cmp::Ordering::Greater => flow == arc.lower,
            std::cmp::Ordering::Less => Some(flow) == arc.upper,
            std::cmp::Ordering::Equal => true,
        };
        require(settled, CheckError::Slackness(index))
    })?;
    Ok(cost)
}

/// Checks that the vertices of `cut` must send out more than their arcs allow. Takes linear
/// time.
///
/// # Errors
/// If the cut does not prove the problem infeasible.
pub fn check_infeasible(supplies: &[i64], arcs: &[Arc], cut: &[usize]) -> Result<(), CheckError> {
    require(ends_exist(supplies, arcs), CheckError::Shape)?;
    let mut inside = vec![false; supplies.len()];
    for &vertex in cut {
        *inside.get_mut(vertex).ok_or(CheckError::Shape)? = true;
    }
    let mut trapped: i128 =
        (0..supplies.len()).filter(|&v| inside[v]).map(|v| i128::from(supplies[v])).sum();
    for arc in arcs {
        match (inside[arc.from], inside[arc.to]) {
            (true, false) => trapped -= i128::from(arc.upper.ok_or(CheckError::NoProof)?),
            (false, true) => trapped += i128::from(arc.lower),
            _ => {}
        }
    }
    require(trapped > 0, CheckError::NoProof)
}

/// Checks that `cycle` is a closed walk of negative cost on arcs with no upper bound. Takes time
/// linear in the cycle.
///
/// # Errors
/// If it is not.
pub fn check_unbounded(arcs: &[Arc], cycle: &[usize]) -> Result<(), CheckError> {
    require(cycle.iter().all(|&arc| arc < arcs.len()), CheckError::Shape)?;
    let mut steps = cycle.iter().zip(cycle.iter().cycle().skip(1));
    let endless = steps.all(|(&a, &b)| arcs[a].to == arcs[b].from && arcs[a].upper.is_none());
    let cost: i128 = cycle.iter().map(|&arc| i128::from(arcs[arc].cost)).sum();
    require(endless && cost < 0, CheckError::NoProof)
}

fn ends_exist(supplies: &[i64], arcs: &[Arc]) -> bool {
    arcs.iter().all(|arc| arc.from < supplies.len() && arc.to < supplies.len())
}

fn require(holds: bool, otherwise: CheckError) -> Result<(), CheckError> {
    if holds { Ok(()) } else { Err(otherwise) }
}
