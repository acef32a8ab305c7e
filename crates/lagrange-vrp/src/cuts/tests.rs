//! The chapter's worked examples, and the validity of every row by brute force.

use graph_core::{Distances, Limits, Metric, VertexId};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::fractional::{Effort, Support};
use super::*;
use crate::{Fleet, Instance};

type Edge = [usize; 2];

/// By how much some edges fall short of a row, in the chapter's form.
fn violation(row: &Inequality, edges: &[Edge]) -> f64 {
    let coefficient = |&[a, b]: &Edge| {
        let crossed = row.sets.iter().filter(|set| set.contains(a) != set.contains(b)).count();
        let is_relieved = |a, b| row.sets[0].contains(a) && row.relieved.contains(b);
        row.weight * crossed as i64 - i64::from(is_relieved(a, b) || is_relieved(b, a))
    };
    let degree = |vertex| edges.iter().flatten().filter(|&&end| end == vertex).count() as i64;
    let surplus: i64 = row.degrees.iter().map(|&(it, times)| times * (degree(it) - 2)).sum();
    (row.least - edges.iter().map(coefficient).sum::<i64>() - surplus) as f64 / row.multiple as f64
}

fn with_problem<T>(demands: &[i64], capacity: i64, work: impl FnOnce(&Problem) -> T) -> T {
    let demands = [&[0], demands].concat();
    // Points in a row keep their numbers.
    let points = (0..demands.len()).map(|it| [0.0, it as f64]).collect();
    let distances = Distances::from_points(points, Metric::Rounded);
    let instance = Instance::new(distances, VertexId::new(0), demands, capacity).unwrap();
    work(&Problem::new(&instance, Fleet::Free, &Limits::new().start()).unwrap())
}

/// The sets of each row that a family finds, with its violation.
fn found(
    demands: &[i64],
    capacity: i64,
    tree: &[Edge],
    family: Family,
) -> Vec<(Vec<Vec<usize>>, f64)> {
    let rows = with_problem(demands, capacity, |problem| separate(problem, tree, &[family]));
    let sets = |row: &Inequality| row.sets.iter().map(|set| set.ones().collect()).collect();
    rows.iter().map(|row| (sets(row), violation(row, tree))).collect()
}

#[test]
fn components_as_in_figure_vi_1() {
    // Demands of 24, 25 and 12 against a capacity of 20, with 3, 1 and 2 edges to the depot.
    let tree = [[0, 1], [0, 2], [0, 3], [1, 2], [2, 3], [0, 4], [4, 5], [0, 6], [0, 7], [6, 7]];
    let rows = found(&[8, 8, 8, 12, 13, 6, 6], 20, &tree, Family::Component);
    assert_eq!(rows, [(vec![vec![1, 2, 3]], 1.0), (vec![vec![4, 5]], 3.0)]);
}

#[test]
fn a_leaf_is_found_where_no_component_is_violated() {
    let (tree, demands) = ([[0, 1], [1, 2], [2, 0], [2, 3], [3, 4]], [1; 4]);
    assert_eq!(found(&demands, 9, &tree, Family::Component), []);
    assert_eq!(found(&demands, 9, &tree, Family::Leaf), [(vec![vec![4]], 1.0)]);
    let nested = found(&demands, 9, &tree, Family::Subtour);
    assert_eq!(nested, [(vec![vec![4]], 1.0), (vec![vec![3, 4]], 1.0)]);
}

#[test]
fn lifting_as_in_figure_vi_7() {
    // The set wants 9 of 12, so an edge to the one customer that wants more than 3 counts nothing.
    with_problem(&[3, 3, 3, 4, 2], 12, |problem| {
        let row = Inequality::lifted(problem, set_of(problem, [1, 2, 3]));
        assert_eq!(violation(&row, &[[0, 1], [0, 3], [2, 4]]), 0.0);
        assert_eq!(violation(&row, &[[0, 1], [3, 4]]), 1.0);
    });
    with_problem(&[9, 4, 4, 4], 12, |problem| {
        let row = Inequality::lifted(problem, set_of(problem, [1]));
        assert_eq!(violation(&row, &[[0, 1], [1, 2]]), 0.5);
    });
}

#[test]
fn three_leaves_violate_the_combs_of_theorem_vi_2() {
    let tree = [[0, 1], [1, 2], [2, 3], [3, 0], [1, 4], [2, 5], [3, 6]];
    let teeth = [vec![1, 4], vec![2, 5], vec![3, 6]];
    let with = |rim: Vec<usize>| [&[rim], &teeth[..]].concat();
    let rows = found(&[1; 6], 9, &tree, Family::Comb);
    assert_eq!(rows, [(with(vec![4, 5, 6]), 2.0), (with(vec![1, 2, 3]), 1.0)]);
}

#[test]
fn a_component_with_a_cycle_is_a_large_tooth_as_in_figure_vi_13() {
    let cyclic = [[0, 1], [1, 2], [2, 3], [3, 1], [3, 4]];
    let tree = [&cyclic[..], &[[0, 5], [5, 6], [0, 7], [0, 8], [7, 8], [8, 9]]].concat();
    let sets = vec![vec![4, 6, 9], vec![1, 2, 3, 4], vec![5, 6], vec![8, 9]];
    assert_eq!(found(&[1; 9], 9, &tree, Family::Comb), [(sets, 3.0)]);
}

#[test]
fn a_star_of_three_points_as_in_figure_vi_16() {
    let tree = [[0, 1], [0, 2], [1, 2], [1, 3], [3, 4], [4, 5], [1, 6], [2, 7]];
    let rows = found(&[1, 1, 6, 7, 7, 13, 14], 32, &tree, Family::Multistar);
    // The nucleus has degree 1, and then degree 2.
    assert_eq!(rows[0], (vec![vec![3, 4, 5], vec![5, 7], vec![5, 6]], 5.0));
    assert_eq!(rows[1], (vec![vec![3, 4, 5], vec![5, 6]], 3.0));
    assert!(rows.contains(&(vec![vec![3, 4, 5], vec![4, 6]], 2.0)));
}

/// The edges of every solution, with any number of vehicles.
fn solutions(problem: &Problem) -> Vec<Vec<Edge>> {
    let mut partial: Vec<Vec<Vec<usize>>> = vec![Vec::new()];
    for customer in problem.customers() {
        let mut longer = Vec::new();
        for routes in &partial {
            longer.push([&routes[..], &[vec![customer]]].concat());
            for (number, route) in routes.iter().enumerate() {
                let load = problem.demand_of(route.iter().copied().chain([customer]));
                // The second customer of a route goes on one side only, as direction does not matter.
                let places = usize::from(route.len() == 1)..=route.len();
                for place in places.filter(|_| load <= problem.capacity) {
                    longer.push(routes.clone());
                    longer.last_mut().unwrap()[number].insert(place, customer);
                }
            }
        }
        partial = longer;
    }
    let edges = |route: &Vec<usize>| {
        [&[0], &route[..], &[0]].concat().windows(2).map(|it| [it[0], it[1]]).collect::<Vec<_>>()
    };
    partial.iter().map(|routes| routes.iter().flat_map(edges).collect()).collect()
}

/// A forest of m components on the customers, and edges that make it a K-tree.
fn random_k_tree(n: usize, rng: &mut ChaCha8Rng) -> Vec<Edge> {
    loop {
        let mut edges: Vec<Edge> = (1..=n).map(|it| [rng.random_range(0..it), it]).collect();
        let vehicles = rng.random_range(1..=3);
        for _ in 0..vehicles {
            let b = rng.random_range(1..=n);
            edges.push([if rng.random() { 0 } else { rng.random_range(0..b) }, b]);
        }
        let copies = |edge: &Edge| edges.iter().filter(|other| *other == edge).count();
        if edges.iter().filter(|edge| edge[0] == 0).count() == 2 * vehicles
            && edges.iter().all(|edge| copies(edge) <= 1 + usize::from(edge[0] == 0))
        {
            return edges;
        }
    }
}

#[test]
fn every_row_is_violated_by_its_k_tree_and_holds_for_all_solutions() {
    use Family::{Comb, Component, Leaf, Multistar, Subtour};
    let (mut counts, mut wide_stars, mut lifted) = ([0; 5], 0, 0);
    for seed in 0..60 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let demands: Vec<i64> =
            (0..rng.random_range(5..=8)).map(|_| rng.random_range(0..10)).collect();
        with_problem(&demands, rng.random_range(9..20), |problem| {
            let trees: Vec<_> = (0..25).map(|_| random_k_tree(demands.len(), &mut rng)).collect();
            let mut rows = std::collections::HashSet::<Inequality>::new();
            for tree in &trees {
                let families = [Component, Leaf, Subtour, Comb, Multistar].into_iter();
                for (family, count) in families.zip(&mut counts) {
                    let found = separate(problem, tree, &[family]);
                    assert!(found.iter().all(|row| violation(row, tree) > 0.0), "seed {seed}");
                    if matches!(family, Leaf | Subtour) {
                        let plan =
                            problem.trace(tree.iter().copied()).and_then(|it| problem.plan(it));
                        assert_eq!(found.is_empty(), plan.is_some(), "seed {seed}");
                    }
                    *count += found.len();
                    rows.extend(found);
                }
            }
            let average = trees[..2].iter().flatten().map(|&edge| (edge, 0.5));
            let (support, clock) = (Support::new(problem, average), Limits::new().start());
            let effort = Effort { min_violation: 0.01, moves: 6, round: seed as usize };
            for set in support.violated_sets(problem.customers(), effort, &clock) {
                let row = Inequality::subtour(problem, set.clone());
                assert!(
                    violation(&row, &trees[0]) + violation(&row, &trees[1]) > 0.0,
                    "seed {seed}"
                );
                rows.extend([row, Inequality::lifted(problem, set)]);
            }
            rows.extend(fisher_sets(problem, &[]));
            rows.extend(rings(problem).into_iter().map(|ring| ring.0));
            wide_stars += rows.iter().filter(|row| row.multiple == 1 && row.sets.len() > 2).count();
            lifted += rows.iter().filter(|row| row.weight > 1).count();
            for solution in solutions(problem) {
                let broken = rows.iter().find(|row| violation(row, &solution) > 0.0);
                assert!(broken.is_none(), "seed {seed}: {broken:?} cuts off {solution:?}");
            }
        });
    }
    assert!(
        counts.iter().chain([&wide_stars, &lifted]).all(|&count| count >= 10),
        "{counts:?} {wide_stars}"
    );
}
