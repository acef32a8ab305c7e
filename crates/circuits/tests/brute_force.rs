//! Every method and every way of running, against brute force on random graphs and rule trees.

mod common;

use std::collections::BTreeSet;

use circuits::{CircuitRef, Constraint, Method, Resource, Rule, Search};
use petgraph::graph::{EdgeIndex, Graph, NodeIndex};
use petgraph::{Directed, EdgeType, Undirected};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const MOST_VERTICES: usize = 7;
/// The resources: length, load on vertices, cost on edges, signed gain on both, and time with
/// service and waiting.
const LOAD: usize = 1;
const TIME: usize = 4;
const RESOURCES: usize = 5;
/// The limit from which a comparison is local instead.
const LOCAL: i64 = 20;

#[derive(Clone, Debug)]
enum Tree {
    Compare { resource: usize, operator: u8, limit: i64 },
    And(Box<Tree>, Box<Tree>),
    Or(Box<Tree>, Box<Tree>),
    Not(Box<Tree>),
}

#[derive(Clone, Debug)]
struct Vertex {
    load: i64,
    gain: i64,
    opens: Option<i64>,
    limit: Option<i64>,
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    ends: [usize; 2],
    cost: i64,
    gain: i64,
}

#[derive(Clone, Debug)]
struct Case {
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    directed: bool,
    ends: Option<[usize; 2]>,
    each_step: Vec<Tree>,
    finished: Vec<Tree>,
    /// Loads, and limits on them, are multiplied by this.
    load_unit: i64,
    forbids_turns: bool,
}

/// The caller's own rule: edge numbers may not rise by one, nor may they add up to a multiple of 5.
struct Turns;

impl Constraint<NodeIndex, EdgeIndex> for Turns {
    fn allows_step(&self, path: CircuitRef<'_, NodeIndex, EdgeIndex>) -> bool {
        assert_eq!(path.vertices().count(), path.edge_count() + 1);
        let edges: Vec<_> = path.edges().map(EdgeIndex::index).collect();
        !matches!(edges[..], [.., a, b] if a + 1 == b)
    }

    fn allows(&self, circuit: CircuitRef<'_, NodeIndex, EdgeIndex>) -> bool {
        circuit.edges().map(EdgeIndex::index).sum::<usize>() % 5 != 0
    }
}

impl Case {
    fn limit(&self, resource: usize, limit: i64) -> i64 {
        if resource == LOAD { limit * self.load_unit } else { limit }
    }

    fn holds(&self, tree: &Tree, totals: &[i64], at: usize) -> bool {
        match tree {
            Tree::And(a, b) => self.holds(a, totals, at) && self.holds(b, totals, at),
            Tree::Or(a, b) => self.holds(a, totals, at) || self.holds(b, totals, at),
            Tree::Not(a) => !self.holds(a, totals, at),
            &Tree::Compare { resource, operator, limit } => {
                let global = Some(self.limit(resource, limit));
                let limit = if limit >= LOCAL { self.vertices[at].limit } else { global };
                let x = totals[resource];
                limit.is_none_or(|y| {
                    [x <= y, x >= y, x < y, x > y, x == y, x != y][operator as usize]
                })
            }
        }
    }

    /// The totals at the end of a walk, if the rules allow it.
    fn totals(&self, stops: &[usize], edges: &[usize]) -> Option<[i64; RESOURCES]> {
        let (first, last) = (&self.vertices[stops[0]], stops[stops.len() - 1]);
        let pays = i64::from(stops[0] != last);
        let time = first.opens.unwrap_or(0).max(0);
        let mut totals = [0, pays * first.load * self.load_unit, 0, pays * first.gain, time];
        for (step, &edge) in edges.iter().enumerate() {
            let Edge { cost, gain, .. } = self.edges[edge];
            let [from, to] = [step, step + 1].map(|at| &self.vertices[stops[at]]);
            let added = [1, to.load * self.load_unit, cost, gain + to.gain, from.load + cost];
            totals.iter_mut().zip(added).for_each(|(total, amount)| *total += amount);
            totals[TIME] = totals[TIME].max(to.opens.unwrap_or(i64::MIN));
            self.each_step
                .iter()
                .all(|it| self.holds(it, &totals, stops[step + 1]))
                .then_some(())?;
        }
        let turns =
            edges.windows(2).any(|it| it[0] + 1 == it[1]) || edges.iter().sum::<usize>() % 5 == 0;
        let allowed = self.finished.iter().all(|tree| self.holds(tree, &totals, last));
        (allowed && !(self.forbids_turns && turns)).then_some(totals)
    }

    /// The edge set of every answer, which in an elementary circuit or path decides the rest.
    fn brute_force(&self) -> BTreeSet<Vec<usize>> {
        let mut answers = BTreeSet::new();
        let all = (0..self.vertices.len()).map(|root| [root, root]).collect();
        for [source, target] in self.ends.map_or(all, |ends| vec![ends]) {
            let mut walks = vec![(vec![source], Vec::new())];
            while let Some((stops, edges)) = walks.pop() {
                let at = stops[stops.len() - 1];
                for (index, &Edge { ends: [a, b], .. }) in self.edges.iter().enumerate() {
                    let next = if a == at { b } else { a };
                    let leaves = a == at || (b == at && !self.directed);
                    if !leaves || edges.contains(&index) || (self.ends.is_none() && next < source) {
                        continue;
                    }
                    let (longer, edges) =
                        ([&stops[..], &[next]].concat(), [&edges[..], &[index]].concat());
                    if next == target {
                        answers.extend(self.totals(&longer, &edges).map(|_| sorted(edges)));
                    } else if !stops.contains(&next) {
                        walks.push((longer, edges));
                    }
                }
            }
        }
        answers
    }

    fn rule(&self, tree: &Tree, resources: &[Resource], local: &circuits::Limit) -> Rule {
        let of = |tree| self.rule(tree, resources, local);
        match tree {
            Tree::And(a, b) => of(a) & of(b),
            Tree::Or(a, b) => of(a) | of(b),
            Tree::Not(a) => !of(a),
            &Tree::Compare { resource, operator, limit } => {
                let limit =
                    if limit >= LOCAL { local.clone() } else { self.limit(resource, limit).into() };
                let compare = [
                    Resource::at_most,
                    Resource::at_least,
                    Resource::less_than,
                    Resource::more_than,
                    Resource::equal_to,
                    Resource::other_than,
                ];
                compare[operator as usize](resources[resource], limit)
            }
        }
    }

    fn agrees<D: EdgeType>(&self) -> BTreeSet<Vec<usize>> {
        let mut graph = Graph::<&Vertex, Edge, D>::default();
        let ids: Vec<_> = self.vertices.iter().map(|vertex| graph.add_node(vertex)).collect();
        for &edge in &self.edges {
            graph.add_edge(ids[edge.ends[0]], ids[edge.ends[1]], edge);
        }
        let mut search = Search::new(&graph);
        let load = search.resource().on_vertices(|it| graph[it].load * self.load_unit).id();
        let cost = search.resource().on_edges(|it| it.weight().cost).id();
        let gain =
            search.resource().on_edges(|it| it.weight().gain).on_vertices(|it| graph[it].gain).id();
        let time =
            search.resource().on_edges(|it| it.weight().cost).on_departure(|it| graph[it].load);
        let time = time.wait_until(|it| graph[it].opens).id();
        let resources = [Resource::LENGTH, load, cost, gain, time];
        let local = search.local_limit(|it| graph[it].limit);
        for tree in &self.each_step {
            search.each_step(self.rule(tree, &resources, &local));
        }
        for tree in &self.finished {
            search.require(self.rule(tree, &resources, &local));
        }
        if let Some([source, target]) = self.ends {
            search.between(ids[source], ids[target]);
        }
        if self.forbids_turns {
            search.constrain(Turns);
        }

        let expected = self.brute_force();
        let papers = common::visited(search.method(Method::Paper), 1);
        for method in [Method::Paper, Method::Johnson, Method::Auto] {
            let found = common::visited(search.method(method), 1);
            let sets =
                found.iter().map(|it| sorted(it.edges.iter().map(|id| id.index()).collect()));
            assert!(sorted(sets.collect()).iter().eq(&expected), "{method:?}: {found:?}");
            assert_eq!(found, papers, "{method:?}");
            assert_eq!(sorted(search.iter().unwrap().collect()), found, "{method:?}");
            assert_eq!(search.count().unwrap().count, expected.len() as u128, "{method:?}");
        }
        let visit = |circuit: CircuitRef<'_, NodeIndex, EdgeIndex>| {
            let owned = circuit.to_circuit();
            assert_eq!(search.check(owned.vertices[0], &owned.edges), Ok(()));
            let stops = owned.vertices.iter().cycle().take(owned.edges.len() + 1);
            let stops: Vec<_> = stops.map(|it| it.index()).collect();
            let edges: Vec<_> = owned.edges.iter().map(|it| it.index()).collect();
            assert_eq!(self.totals(&stops, &edges), Some(resources.map(|it| circuit.total(it))));
            std::ops::ControlFlow::Continue(())
        };
        search.for_each(visit).unwrap();
        expected
    }

    fn answers(&self) -> BTreeSet<Vec<usize>> {
        if self.directed { self.agrees::<Directed>() } else { self.agrees::<Undirected>() }
    }

    /// The same case with vertex v renamed `names[v]`.
    fn relabelled(&self, names: &[usize]) -> Self {
        let mut other = self.clone();
        names.iter().zip(&self.vertices).for_each(|(&name, it)| other.vertices[name] = it.clone());
        other.edges.iter_mut().for_each(|edge| edge.ends = edge.ends.map(|end| names[end]));
        other.ends = self.ends.map(|ends| ends.map(|end| names[end]));
        other
    }
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

fn compare(
    resources: usize,
    operators: u8,
    limits: std::ops::Range<i64>,
) -> impl Strategy<Value = Tree> + Clone {
    (0..resources, 0..operators, limits).prop_map(|(resource, operator, limit)| Tree::Compare {
        resource,
        operator,
        limit,
    })
}

fn tree(leaf: impl Strategy<Value = Tree> + 'static) -> impl Strategy<Value = Tree> {
    leaf.prop_recursive(3, 8, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Tree::And(a, b)),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Tree::Or(a, b)),
            inner.prop_map(Tree::Not),
        ]
    })
}

/// Multigraphs with loops, and simple graphs that are complete or nearly so.
fn edges(vertices: usize, directed: bool) -> impl Strategy<Value = Vec<Edge>> {
    let edge = |(ends, cost, gain)| Edge { ends, cost, gain };
    let any = ([0..vertices, 0..vertices], 0..6i64, -5..6i64).prop_map(edge);
    let pairs = (0..vertices).flat_map(|a| (0..vertices).map(move |b| [a, b]));
    let pairs = pairs.filter(|[a, b]| a < b || (directed && a > b));
    let complete = pairs.map(|ends| (Just(ends), 2..5i64, -5..6i64).prop_map(edge));
    let complete = complete.collect::<Vec<_>>().prop_shuffle();
    let thinned = (complete, prop_oneof![Just(0), 0..12usize]);
    prop_oneof![vec(any, 0..26), thinned.prop_map(|(all, cut)| all.into_iter().skip(cut).collect())]
}

/// A case with these rules, and a renaming of its vertices.
fn case(
    rules: BoxedStrategy<(Vec<Tree>, Vec<Tree>, bool)>,
) -> impl Strategy<Value = (Case, Vec<usize>)> {
    let sizes = prop_oneof![1..=MOST_VERTICES, 6..=MOST_VERTICES];
    (sizes, any::<bool>()).prop_flat_map(move |(size, directed)| {
        let vertex = (0..6i64, -3..4i64, weighted(0.6, -2..12i64), weighted(0.8, -2..18i64))
            .prop_map(|(load, gain, opens, limit)| Vertex { load, gain, opens, limit });
        let ends = prop_oneof![
            Just(None),
            (0..size).prop_map(|root| Some([root, root])),
            [0..size, 0..size].prop_map(Some)
        ];
        let parts = (
            vec(vertex, size),
            edges(size, directed),
            ends,
            rules.clone(),
            prop_oneof![Just(1), Just(997)],
        );
        let case = parts.prop_map(move |(vertices, edges, ends, rules, load_unit)| {
            let (each_step, finished, forbids_turns) = rules;
            Case { vertices, edges, directed, ends, each_step, finished, load_unit, forbids_turns }
        });
        (case, Just((0..size).collect::<Vec<_>>()).prop_shuffle())
    })
}

fn any_rules() -> BoxedStrategy<(Vec<Tree>, Vec<Tree>, bool)> {
    let trees = |most| vec(tree(compare(RESOURCES, 6, -4..LOCAL + 5)), 0..=most);
    (trees(1), trees(2), proptest::bool::weighted(0.15)).boxed()
}

/// Upper limits on each step, and any global rules on the whole without waiting.
fn order_free_rules() -> BoxedStrategy<(Vec<Tree>, Vec<Tree>, bool)> {
    let whole = prop_oneof![
        compare(3, 1, 0..LOCAL),
        tree(compare(2, 6, 0..12)),
        tree(compare(4, 6, -4..LOCAL))
    ];
    (vec(compare(3, 1, 0..LOCAL), 0..4), vec(whole, 0..2), Just(false)).boxed()
}

/// Closing times on each step, alone or as one choice among others.
fn time_windows() -> BoxedStrategy<(Vec<Tree>, Vec<Tree>, bool)> {
    let due = Tree::Compare { resource: TIME, operator: 0, limit: LOCAL };
    let rule = weighted(0.4, tree(compare(RESOURCES, 6, -4..LOCAL))).prop_map(move |other| {
        vec![other.map_or(due.clone(), |it| Tree::Or(Box::new(due.clone()), Box::new(it)))]
    });
    (rule, Just(Vec::new()), Just(false)).boxed()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_rule_tree((case, names) in case(any_rules())) {
        let (answers, renamed) = (case.answers(), case.relabelled(&names).answers());
        // With no root, renaming moves the start, which these rules may notice.
        prop_assert!(case.ends.is_none() || answers == renamed);
    }

    #[test]
    fn windows_that_rule_out_whole_arcs((case, names) in case(time_windows())) {
        let (answers, renamed) = (case.answers(), case.relabelled(&names).answers());
        prop_assert!(case.ends.is_none() || answers == renamed);
    }

    #[test]
    fn rules_that_ignore_order((case, names) in case(order_free_rules())) {
        prop_assert_eq!(case.answers(), case.relabelled(&names).answers());
    }
}
