//! From a solver's last state to an answer with its proof.

use graph_core::{Buckets, Cost, Status};

use crate::problem::{excesses, narrow, total_cost};
use crate::{Arc, Error, Solution};

/// Flows within their bounds, which may not yet meet the supplies, and potentials.
pub(crate) struct Iterate {
    pub(crate) flows: Vec<i64>,
    pub(crate) potentials: Vec<Cost>,
}

impl Iterate {
    /// The answer of a solver that has proved this flow optimal.
    pub(crate) fn optimal(self, arcs: &[Arc]) -> Result<Solution, Error> {
        let Self { flows, potentials } = self;
        let cost = narrow(total_cost(arcs, &flows))?;
        Ok(Solution {
            status: Status::Optimal,
            objective: cost,
            bound: Some(cost),
            flows,
            potentials,
        })
    }

    /// The answer of a solver that was stopped here.
    pub(crate) fn stopped(self, supplies: &[i64], arcs: &[Arc]) -> Result<Solution, Error> {
        let Self { flows, potentials } = self;
        let bound = lower_bound(supplies, arcs, &potentials);
        let balanced = excesses(supplies, arcs, flows.iter().copied()).iter().all(|&e| e == 0);
        match narrow(total_cost(arcs, &flows)) {
            // Never `Optimal`: even if the bound is met, these potentials may not show it.
            Ok(cost) if balanced => {
                Ok(Solution { status: Status::Feasible, objective: cost, bound, flows, potentials })
            }
            _ => Err(Error::Stopped { bound }),
        }
    }

    /// The vertices that unsent supply can reach, when no more of it can be delivered.
    pub(crate) fn blocked_cut(&self, supplies: &[i64], arcs: &[Arc]) -> Vec<usize> {
        let open = arcs.iter().zip(&self.flows).flat_map(|(arc, &flow)| {
            let forward = (arc.upper != Some(flow)).then_some((arc.from, arc.to));
            forward.into_iter().chain((flow > arc.lower).then_some((arc.to, arc.from)))
        });
        let open = Buckets::new(supplies.len(), open);
        let excess = excesses(supplies, arcs, self.flows.iter().copied());
        let mut reached: Vec<bool> = excess.iter().map(|&excess| excess > 0).collect();
        let mut stack: Vec<usize> = (0..reached.len()).filter(|&v| reached[v]).collect();
        while let Some(vertex) = stack.pop() {
            for &next in open.get(vertex) {
                if !std::mem::replace(&mut reached[next], true) {
                    stack.push(next);
                }
            }
        }
        (0..reached.len()).filter(|&v| reached[v]).collect()
    }
}

/// The better of the dual values of `potentials` and of zero potentials.
pub(crate) fn lower_bound(supplies: &[i64], arcs: &[Arc], potentials: &[Cost]) -> Option<Cost> {
    let ceiling = flow_ceiling(supplies, arcs);
    let dual_value = |potential: &dyn Fn(usize) -> i128| {
        let mut value: i128 = 0;
        for (vertex, &supply) in supplies.iter().enumerate() {
            value = value.checked_sub(potential(vertex) * i128::from(supply))?;
        }
        for arc in arcs {
            let reduced = i128::from(arc.cost) + potential(arc.from) - potential(arc.to);
            let flow = if reduced < 0 { arc.upper.or(ceiling)? } else { arc.lower };
            value = value.checked_add(reduced.checked_mul(flow.into())?)?;
        }
        Cost::try_from(value).ok()
    };
    dual_value(&|vertex| potentials[vertex].into()).max(dual_value(&|_| 0))
}

/// A flow that no arc exceeds in some optimal solution, unless the problem may be unbounded.
fn flow_ceiling(supplies: &[i64], arcs: &[Arc]) -> Option<i64> {
    let bounded = arcs.iter().all(|arc| arc.cost >= 0 || arc.upper.is_some());
    let supplied: i64 = supplies.iter().map(|&supply| supply.max(0)).sum();
    bounded.then(|| supplied + arcs.iter().map(|arc| arc.volume() as i64).sum::<i64>())
}
