//! Combs of three teeth: procedures VI.4 to VI.6.
//!
//! The chapter writes x(E(H)) + Σ x(E(T)) ≤ |H| + Σ |T| − (3s + 1)/2 + α(K − 1). Twice that is
//! x(δ(H)) + Σ x(δ(T)) ≥ 3s + 1, less the degree equations of the customers in H and in each T.

use std::cmp::Reverse;

use super::shape::{Component, Shape};
use super::{Inequality, Set, set_of};
use crate::problem::Problem;

const TEETH: usize = 3;

/// `rim` is the side of the handle without the depot: the handle itself for `sign` −1, and the rest
/// for +1. The customers' degrees add up to 2n in every K-tree, so those of the rest can stand in.
fn comb(rim: Set, sign: i64, teeth: Vec<Set>) -> Inequality {
    let of_teeth = teeth.iter().flat_map(Set::ones).map(|customer| (customer, -1));
    let degrees = rim.ones().map(|customer| (customer, sign)).chain(of_teeth).collect();
    let least = 3 * teeth.len() as i64 + 1;
    let sets = [rim].into_iter().chain(teeth).collect();
    Inequality { degrees, multiple: 2, ..Inequality::of_cuts(sets, least) }
}

/// Procedure VI.4. The handle is the depot and all customers of degree 2 or more.
pub(super) fn big(problem: &Problem, shape: &Shape) -> Option<Inequality> {
    let mut leafy: Vec<&Component> =
        shape.components.iter().filter(|component| !component.leaves.is_empty()).collect();
    let teeth: Vec<Set> = if leafy.len() < TEETH {
        let leaves = leafy.iter().flat_map(|component| &component.leaves);
        leaves.take(TEETH).map(|&leaf| set_of(problem, leaf)).collect()
    } else {
        leafy.sort_by_key(|component| Reverse(component.surplus));
        let tooth = |component: &&Component| match component.surplus {
            0.. => component.customers.clone(),
            _ => set_of(problem, component.leaves[0]),
        };
        leafy.iter().take(TEETH).map(tooth).collect()
    };
    let rest = problem.customers().filter(|&customer| shape.degrees[customer] < 2);
    (teeth.len() == TEETH).then(|| comb(set_of(problem, rest), 1, teeth))
}

/// Procedure VI.6.
pub(super) fn small<'a>(
    problem: &'a Problem,
    shape: &'a Shape,
) -> impl Iterator<Item = Inequality> {
    shape.components.iter().filter_map(|component| {
        let teeth = component.leaves.get(..TEETH)?.iter().map(|&leaf| set_of(problem, leaf));
        let handle = component.customers.ones().filter(|&customer| shape.degrees[customer] >= 2);
        Some(comb(set_of(problem, handle), -1, teeth.collect()))
    })
}

/// Procedure VI.5, VCOMB.
pub(super) fn big_and_small(problem: &Problem, shape: &Shape) -> Vec<Inequality> {
    let Some(big) = big(problem, shape) else { return Vec::new() };
    [big].into_iter().chain(small(problem, shape)).collect()
}
