//! Valid inequalities, and the procedures that find violated ones.

mod combs;
pub(crate) mod fractional;
mod multistars;
mod shape;
mod subtours;
#[cfg(test)]
mod tests;

use fixedbitset::FixedBitSet;

use self::shape::Shape;
pub(crate) use self::subtours::{fisher_sets, rings};
use crate::Family;
use crate::problem::Problem;

/// Some customers, out of all vertices.
pub(crate) type Set = FixedBitSet;

pub(crate) fn set_of(problem: &Problem, customers: impl IntoIterator<Item = usize>) -> Set {
    let mut set = Set::with_capacity(problem.count());
    set.extend(customers);
    set
}

/// Every family in one form, which holds for any number of vehicles:
///
/// ```text
/// weight · Σ x(δ(S)) − x(S₁ : relieved) + Σ a(v) (x(δ(v)) − 2) ≥ least
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Inequality {
    pub(crate) sets: Vec<Set>,
    pub(crate) weight: i64,
    /// Customers outside the first set. Empty but for Fisher's lifting.
    pub(crate) relieved: Set,
    /// Each a(v). They add nothing on routes, but they do on a K-tree.
    pub(crate) degrees: Vec<(usize, i64)>,
    pub(crate) least: i64,
    /// What the chapter's form was multiplied by, to make it whole.
    pub(crate) multiple: i64,
}

impl Inequality {
    /// Σ x(δ(S)) ≥ least.
    pub(crate) fn of_cuts(sets: Vec<Set>, least: i64) -> Self {
        Self { sets, weight: 1, relieved: Set::new(), degrees: Vec::new(), least, multiple: 1 }
    }
}

/// The inequalities of some families that the chapter's procedures find violated by a K-tree.
pub(crate) fn separate(
    problem: &Problem,
    tree: &[[usize; 2]],
    families: &[Family],
) -> Vec<Inequality> {
    if families.iter().all(|&family| family == Family::Fisher) {
        return Vec::new();
    }
    let shape = Shape::new(problem, tree);
    let found = families.iter().flat_map(|family| match family {
        Family::Fisher => Vec::new(),
        Family::Component => subtours::on_components(problem, &shape),
        Family::Leaf => subtours::on_components_or_leaves(problem, &shape),
        Family::Subtour => subtours::nested(problem, &shape),
        Family::Comb => combs::big_and_small(problem, &shape),
        Family::Multistar => multistars::stars(problem, &shape),
    });
    found.collect()
}
