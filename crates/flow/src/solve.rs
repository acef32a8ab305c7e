//! The default method.

use graph_core::Limits;

use crate::problem::validate;
use crate::{Arc, Error, Solution, simplex};

/// Finds a flow of least cost.
pub fn min_cost_flow(supplies: &[i64], arcs: &[Arc], limits: &Limits) -> Result<Solution, Error> {
    let clock = limits.start();
    validate(supplies, arcs)?;
    simplex::solve(supplies, arcs, &clock)
}
