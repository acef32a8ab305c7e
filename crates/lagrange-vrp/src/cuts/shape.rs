//! What the chapter's procedures see in a K-tree.

use graph_core::DisjointSets;

use super::{Set, set_of};
use crate::problem::{DEPOT, Problem};

/// Customers that stay connected when the depot is taken away.
pub(super) struct Component {
    pub(super) customers: Set,
    pub(super) demand: i64,
    pub(super) depot_edges: i64,
    /// Its edges less its customers: −1 for a tree.
    pub(super) surplus: i64,
    /// Its edges with an end of degree 1, that end first. No two share their other end.
    pub(super) leaves: Vec<[usize; 2]>,
}

/// A subtree that one edge joins to the rest.
pub(super) struct Branch {
    pub(super) customers: Set,
    pub(super) demand: i64,
}

pub(super) struct Shape {
    pub(super) degrees: Vec<usize>,
    pub(super) components: Vec<Component>,
    /// Each comes after those that it contains.
    pub(super) branches: Vec<Branch>,
}

impl Shape {
    pub(super) fn new(problem: &Problem, tree: &[[usize; 2]]) -> Self {
        // The sum of a vertex's neighbours is its neighbour, once it has only one.
        let (mut degrees, mut sums) = (vec![0; problem.count()], vec![0; problem.count()]);
        for (end, other) in tree.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
            degrees[end] += 1;
            sums[end] += other;
        }
        let components = components(problem, tree, &degrees, &sums);
        Self { branches: branches(problem, degrees.clone(), sums), degrees, components }
    }
}

fn components(
    problem: &Problem,
    tree: &[[usize; 2]],
    degrees: &[usize],
    sums: &[usize],
) -> Vec<Component> {
    let mut joined = DisjointSets::new(problem.count());
    for &[a, b] in tree.iter().filter(|edge| !edge.contains(&DEPOT)) {
        joined.union(a, b);
    }
    let (mut components, mut numbers) = (Vec::new(), vec![usize::MAX; problem.count()]);
    let mut has_leaf = set_of(problem, [DEPOT]);
    for customer in problem.customers() {
        let number = &mut numbers[joined.find(customer)];
        if *number == usize::MAX {
            *number = components.len();
            let (customers, leaves) = (set_of(problem, []), Vec::new());
            components.push(Component { customers, demand: 0, depot_edges: 0, surplus: 0, leaves });
        }
        let component = &mut components[*number];
        component.customers.insert(customer);
        component.demand += problem.demands[customer];
        component.surplus -= 1;
        if degrees[customer] == 1 && !has_leaf.put(sums[customer]) {
            component.leaves.push([customer, sums[customer]]);
        }
    }
    for &[a, b] in tree {
        let component = &mut components[numbers[joined.find(a.max(b))]];
        *(if a.min(b) == DEPOT { &mut component.depot_edges } else { &mut component.surplus }) += 1;
    }
    components
}

/// Contracts each customer of degree 1 into its neighbour, until there is none.
fn branches(problem: &Problem, mut degrees: Vec<usize>, mut sums: Vec<usize>) -> Vec<Branch> {
    let mut gathered: Vec<Option<Set>> = vec![None; problem.count()];
    let (mut branches, mut demands) = (Vec::new(), problem.demands.clone());
    let mut tips: Vec<usize> = problem.customers().filter(|&it| degrees[it] == 1).collect();
    while let Some(tip) = tips.pop() {
        let (stem, mut customers) = (sums[tip], gathered[tip].take().unwrap_or_default());
        customers.grow(problem.count());
        customers.insert(tip);
        if stem != DEPOT {
            gathered[stem].get_or_insert_default().union_with(&customers);
            demands[stem] += demands[tip];
            (degrees[stem], sums[stem]) = (degrees[stem] - 1, sums[stem] - tip);
            tips.extend((degrees[stem] == 1).then_some(stem));
        }
        branches.push(Branch { customers, demand: demands[tip] });
    }
    branches
}
