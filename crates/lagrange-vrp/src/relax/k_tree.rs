//! The cheapest K-tree with 2K edges at the depot.
//!
//! Each edge that Kruskal's algorithm takes between the customers joins two groups, and so spares
//! the dearer of their two cheapest depot edges. Swapping such pairs, in the order of their gain,
//! gives the cheapest spanning tree for each degree of the depot. The best K-tree is one of those
//! trees with the cheapest other edges of each kind.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use graph_core::DisjointSets;

/// A cost and its edge. The number breaks ties, as if it were a tiny part of the cost.
type Priced = (i64, usize);

/// The first n edges join customers 1 to n to the depot, and the next n are second copies of them,
/// for routes of one customer. The others connect the customers.
#[derive(Default)]
pub(crate) struct KTrees {
    customers: usize,
    /// The cheapest depot edge, which every K-tree has.
    root: Priced,
    /// Each depot edge with the tree edge that it can replace, the most gainful first.
    pairs: Vec<[Priced; 2]>,
    /// All depot edges, and the n cheapest edges outside the customers' tree, in order.
    at_depot: Vec<Priced>,
    spare: Vec<Priced>,
    sorted: Vec<Priced>,
    /// The best number of vehicles at the last costs.
    vehicles: usize,
}

/// A K-tree on its way through the degrees of the spanning tree.
struct Sweep {
    cost: i64,
    is_chosen: Vec<bool>,
}

impl KTrees {
    /// Takes new costs, in O(m log m) time.
    pub(crate) fn price(&mut self, customers: usize, ends: &[[usize; 2]], costs: &[i64]) {
        let priced = |edge: usize| (costs[edge], edge);
        self.customers = customers;
        self.at_depot.clear();
        self.at_depot.extend((0..2 * customers).map(priced));
        self.at_depot.sort_unstable();
        self.root = self.at_depot[0];
        self.sorted.clear();
        self.sorted.extend((2 * customers..ends.len()).map(priced));
        self.sorted.sort_unstable_by_key(|edge| *edge);

        let mut groups = DisjointSets::new(customers + 1);
        let mut cheapest: Vec<Priced> = vec![self.root];
        cheapest.extend((0..customers).map(|edge| priced(edge).min(priced(customers + edge))));
        self.pairs.clear();
        self.spare.clear();
        for &edge in &self.sorted {
            let [a, b] = ends[edge.1].map(|end| groups.find(end));
            if groups.union(a, b) {
                self.pairs.push([cheapest[a].max(cheapest[b]), edge]);
                cheapest[groups.find(a)] = cheapest[a].min(cheapest[b]);
            } else if self.spare.len() < customers {
                self.spare.push(edge);
            } else if self.pairs.len() + 1 == customers {
                break;
            }
        }
        assert_eq!(self.pairs.len() + 1, customers, "the edges connect the customers");
        self.pairs.sort_unstable_by_key(|[depot, tree]| {
            (depot.0 - tree.0, depot.1 as isize - tree.1 as isize)
        });
    }

    /// The cost and the edges of the cheapest K-tree, for any K in `fleet`.
    pub(crate) fn cheapest(&mut self, [fewest, most]: [usize; 2]) -> (i64, Vec<usize>) {
        // The cost is convex in K.
        let mut vehicles = self.vehicles.clamp(fewest, most);
        let mut best = self.best_degree(vehicles);
        for step in [1, -1] {
            while (fewest..=most).contains(&vehicles.wrapping_add_signed(step)) {
                let next = self.best_degree(vehicles.wrapping_add_signed(step));
                if next.0 >= best.0 {
                    break;
                }
                (best, vehicles) = (next, vehicles.wrapping_add_signed(step));
            }
        }
        self.vehicles = vehicles;
        let Sweep { cost, is_chosen } = self.sweep(vehicles, best.1, |_| {});
        (cost, (0..is_chosen.len()).filter(|&edge| is_chosen[edge]).collect())
    }

    /// The least cost, and the swaps past the first K − 1 that give it.
    fn best_degree(&self, vehicles: usize) -> (i64, usize) {
        let (mut best, mut swaps) = ((i64::MAX, 0), 0);
        self.sweep(vehicles, vehicles, |cost| {
            best = best.min((cost, swaps));
            swaps += 1;
        });
        best
    }

    /// Starts from a spanning tree with K edges at the depot, makes up to `swaps` more swaps, and
    /// shows `visit` the cost of each K-tree.
    fn sweep(&self, vehicles: usize, swaps: usize, mut visit: impl FnMut(i64)) -> Sweep {
        let edge_count = 2 * self.customers + self.sorted.len();
        let mut sweep = Sweep { cost: 0, is_chosen: vec![false; edge_count] };
        let (swapped, kept) = self.pairs.split_at(vehicles - 1);
        sweep.set(self.root, true);
        swapped.iter().for_each(|pair| sweep.set(pair[0], true));
        kept.iter().for_each(|pair| sweep.set(pair[1], true));
        let is_free = |edge: &Priced| !sweep.is_chosen[edge.1];
        let mut extras: Vec<_> =
            self.at_depot.iter().copied().filter(is_free).take(vehicles).collect();
        extras.iter().for_each(|&edge| sweep.set(edge, true));
        let outside = swapped.iter().map(|pair| &pair[1]).chain(self.spare.iter().take(vehicles));
        let mut outside: BinaryHeap<_> = outside.copied().map(Reverse).collect();
        visit(sweep.cost);
        for &[depot, tree] in kept.iter().take(swaps) {
            let place = extras.binary_search(&depot).unwrap_or(extras.len() - 1);
            sweep.set(extras.remove(place), false);
            sweep.set(depot, true);
            sweep.set(tree, false);
            outside.push(Reverse(tree));
            sweep.set(outside.pop().map_or(tree, |cheapest| cheapest.0), true);
            visit(sweep.cost);
        }
        sweep
    }

    /// Prices for a depot edge and for any other, at which the two counts of edges can be dropped
    /// without loss: the cheapest spanning set, of any size, then bounds as well as the K-tree. With
    /// a range of fleets it may bound a little lower, as if K could be a half.
    pub(crate) fn edge_prices(&self, fleet: [usize; 2]) -> [i64; 2] {
        let extremes = self.at_depot.iter().chain(&self.sorted).map(|edge| edge.0.abs());
        let reach = 2 * extremes.max().unwrap_or(0) + 1;
        // The bound is concave in the difference between the two prices.
        let (mut low, mut high) = (-reach, reach);
        while high - low > 2 {
            let (left, right) = (low + (high - low) / 3, high - (high - low) / 3);
            if self.relaxed(left, fleet).0 < self.relaxed(right, fleet).0 {
                low = left;
            } else {
                high = right;
            }
        }
        let best = (low..=high).map(|it| (self.relaxed(it, fleet), it)).max();
        best.map_or([0; 2], |((_, price), difference)| [price + difference, price])
    }

    /// The best bound if a depot edge is priced `difference` above the others, and their price.
    fn relaxed(&self, difference: i64, fleet: [usize; 2]) -> (i128, i64) {
        let costs = self.pairs.iter().map(|[depot, tree]| [depot.0 - difference, tree.0]);
        let tree: i128 = costs.clone().map(|[a, b]| i128::from(a.min(b))).sum();
        let mut is_paired = vec![false; 2 * self.customers];
        self.pairs
            .iter()
            .map(|pair| pair[0])
            .chain([self.root])
            .for_each(|it| is_paired[it.1] = true);
        let copies = self.at_depot.iter().filter(|edge| !is_paired[edge.1]);
        let mut extras: Vec<i64> = costs.map(|[a, b]| a.max(b)).collect();
        extras.extend(copies.map(|edge| edge.0 - difference));
        extras.extend(self.spare.iter().map(|edge| edge.0));
        let [low, high] = fleet.map(|vehicles| *extras.select_nth_unstable(vehicles - 1).1);
        let price = (-2 * difference).clamp(low, high);
        let gains: i128 = extras.iter().map(|&cost| i128::from((cost - price).min(0))).sum();
        let of_fleet = fleet.map(|vehicles| vehicles as i128 * i128::from(price + 2 * difference));
        (i128::from(self.root.0 - difference) + tree + gains + of_fleet[0].min(of_fleet[1]), price)
    }
}

impl Sweep {
    fn set(&mut self, (cost, edge): Priced, is_chosen: bool) {
        self.cost += if is_chosen { cost } else { -cost };
        self.is_chosen[edge] = is_chosen;
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    fn is_k_tree(n: usize, ends: &[[usize; 2]], edges: &[usize], fleet: [usize; 2]) -> bool {
        let mut groups = DisjointSets::new(n + 1);
        let joins = edges.iter().filter(|&&it| groups.union(ends[it][0], ends[it][1])).count();
        let at_depot = edges.iter().filter(|&&edge| edge < 2 * n).count();
        joins == n && (fleet[0]..=fleet[1]).any(|k| edges.len() == n + k && at_depot == 2 * k)
    }

    #[test]
    fn the_k_tree_and_its_prices_match_brute_force() {
        let mut trees = KTrees::default();
        for seed in 0..400 {
            let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
            let n = rng.random_range(1..=5);
            let mut ends: Vec<_> = (0..2 * n).map(|edge| [0, edge % n + 1]).collect();
            let pairs = (1..=n).flat_map(|b| (1..b).map(move |a| [a, b]));
            ends.extend(pairs.filter(|[a, b]| a + 1 == *b || rng.random_bool(0.5)).take(10));
            // A narrow range makes many ties.
            let range = [2, 5, 100][seed as usize % 3];
            let costs: Vec<i64> =
                ends.iter().map(|_| 60 * rng.random_range(-range..range)).collect();
            let fewest = rng.random_range(1..=n);
            let fleet = [fewest, if seed % 2 == 0 { fewest } else { n }];
            let sizes = (n + fleet[0]) as u32..=(n + fleet[1]) as u32;
            let least = (0..1u32 << ends.len())
                .filter(|mask| sizes.contains(&mask.count_ones()))
                .filter(|mask| {
                    (mask % (1 << (2 * n))).count_ones() == 2 * (mask.count_ones() - n as u32)
                })
                .map(|mask| {
                    (0..ends.len()).filter(|edge| mask >> edge & 1 == 1).collect::<Vec<_>>()
                })
                .filter(|edges| is_k_tree(n, &ends, edges, fleet))
                .map(|edges| edges.iter().map(|&edge| costs[edge]).sum::<i64>())
                .min();

            trees.price(n, &ends, &costs);
            let (cost, edges) = trees.cheapest(fleet);
            assert!(is_k_tree(n, &ends, &edges, fleet), "seed {seed}");
            assert_eq!(edges.iter().map(|&edge| costs[edge]).sum::<i64>(), cost, "seed {seed}");
            assert_eq!(Some(cost), least, "seed {seed}");
            let [at_depot, other] = trees.edge_prices(fleet);
            let relaxed = trees.relaxed(at_depot - other, fleet).0;
            assert!(
                relaxed == cost.into() || fleet[0] < n && fleet[1] == n && relaxed < cost.into()
            );
        }
    }
}
