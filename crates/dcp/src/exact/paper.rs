//! The separation routines of Maziero, Usberti and Cavellucci, which see only whole points.

use super::cut::{Cut, Edges, connectivity, obligations};
use super::support::Support;
use crate::problem::Problem;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Routine {
    /// Inequality 9 alone.
    Model,
    /// Algorithm 1.
    Multiple,
    /// Algorithm 2.
    Minimum,
}

pub(super) fn separate(
    problem: &Problem,
    routine: Routine,
    support: &Support,
    visits: &[f64],
    edges: &Edges,
) -> Vec<Cut> {
    let subtours = support.components();
    let mut cuts = Vec::new();
    for subtour in subtours.iter().filter(|_| subtours.len() > 1) {
        let [holds_cover, must_be_left] = obligations(problem, subtour);
        // The paper's cuts are for subtours without the root. With no root, a subtour may be the answer.
        if !must_be_left || subtour.iter().any(|&vertex| problem.covers(vertex, 0)) {
            let is_rooted = problem.cover(0).len() == 1;
            cuts.extend(connectivity(problem, subtour, visits, edges).filter(|_| !is_rooted));
            continue;
        }
        let mut sets = match routine {
            Routine::Model => Vec::new(),
            _ if holds_cover => vec![subtour.clone()],
            _ => effective_neighbourhoods(problem, subtour, visits),
        };
        if routine == Routine::Minimum {
            sets.sort_by_key(Vec::len);
            sets.truncate(1);
        }
        if sets.is_empty() {
            cuts.push(
                Cut::at_least(1 - subtour.len() as i32).less_inside(problem.count, subtour.clone()),
            );
        }
        for set in sets {
            let vertices = set.iter().map(|&vertex| (vertex, 1)).collect();
            cuts.push(Cut { vertices, ..Cut::at_least(1) }.less_inside(problem.count, set));
        }
    }
    cuts
}

/// The subtour together with each neighbourhood that no other subtour enters.
fn effective_neighbourhoods(
    problem: &Problem,
    subtour: &[usize],
    visits: &[f64],
) -> Vec<Vec<usize>> {
    let mut customers: Vec<usize> =
        subtour.iter().flat_map(|&vertex| problem.covered_by(vertex)).collect();
    customers.sort_unstable();
    customers.dedup();
    customers.retain(|&customer| {
        problem
            .cover(customer)
            .all(|vertex| visits[vertex] < 0.5 || subtour.binary_search(&vertex).is_ok())
    });
    let union = |customer: usize| {
        let mut set: Vec<usize> = problem
            .cover(customer)
            .filter(|&vertex| visits[vertex] < 0.5)
            .chain(subtour.iter().copied())
            .collect();
        set.sort_unstable();
        set
    };
    customers.into_iter().map(union).filter(|set| obligations(problem, set)[1]).collect()
}
