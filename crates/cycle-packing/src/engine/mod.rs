//! The default solver, and the parts that it shares with the thesis's methods.

mod anneal;
mod blocks;
mod dive;
pub(crate) mod enumerate;
pub(crate) mod master;
pub(crate) mod net;
mod packing;
pub(crate) mod peel;
mod pricing;
mod reduce;
mod repack;
mod rules;
mod schedule;
pub(crate) mod shortest;
mod smooth;
mod start;

pub(crate) use net::{Circuit, Net};
pub(crate) use schedule::{quick_bound, solve};

/// The best circuits so far, and a number that no decomposition exceeds.
pub(crate) struct Found {
    pub(crate) circuits: Vec<Circuit>,
    pub(crate) bound: usize,
}

impl Found {
    pub(crate) fn is_proved(&self) -> bool {
        self.circuits.len() >= self.bound
    }

    pub(crate) fn offer(&mut self, circuits: Vec<Circuit>) {
        if circuits.len() > self.circuits.len() {
            self.circuits = circuits;
        }
    }
}
