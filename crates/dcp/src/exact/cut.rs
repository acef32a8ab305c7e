//! Inequalities on the complete graph, in a form that can give any edge its coefficient.
//!
//! The columns of an LP are first the vertices, and then its edges.

use ilp_kit::Row;

use crate::problem::Problem;

pub(super) type Edge = [usize; 2];

pub(super) fn edge(a: usize, b: usize) -> Edge {
    [a.min(b), a.max(b)]
}

/// The edges that have columns.
#[derive(Clone)]
pub(super) struct Edges {
    pub(super) list: Vec<Edge>,
    /// By vertex: each neighbour, with the column of the edge to it.
    pub(super) at: Vec<Vec<(usize, usize)>>,
}

impl Edges {
    pub(super) fn new(count: usize, edges: impl IntoIterator<Item = Edge>) -> Self {
        let mut all = Self { list: Vec::new(), at: vec![Vec::new(); count] };
        edges.into_iter().for_each(|edge| all.add(edge));
        all
    }

    pub(super) fn add(&mut self, edge @ [a, b]: Edge) {
        let column = self.at.len() + self.list.len();
        self.at[a].push((b, column));
        self.at[b].push((a, column));
        self.list.push(edge);
    }

    /// The edges that a point uses, and the point on just those: a quick way to test a cut.
    pub(super) fn in_use(&self, values: &[f64]) -> (Self, Vec<f64>) {
        let (visits, passes) = values.split_at(self.at.len());
        let used = self.list.iter().zip(passes).filter(|(_, value)| **value > 0.0);
        (
            Self::new(visits.len(), used.clone().map(|it| *it.0)),
            visits.iter().chain(used.map(|it| it.1)).copied().collect(),
        )
    }

    pub(super) fn column(&self, [a, b]: Edge) -> Option<usize> {
        self.at[a].iter().find(|end| end.0 == b).map(|end| end.1)
    }
}

/// The edges inside a set of vertices, or those across its border, all with one coefficient.
#[derive(Clone, Hash)]
pub(super) struct Set {
    pub(super) members: Vec<usize>,
    bits: Vec<u64>,
    pub(super) is_border: bool,
    pub(super) weight: i32,
}

impl Set {
    fn new(count: usize, members: Vec<usize>, is_border: bool, weight: i32) -> Self {
        let mut bits = vec![0; count.div_ceil(64)];
        members.iter().for_each(|vertex| bits[vertex / 64] |= 1 << (vertex % 64));
        Self { members, bits, is_border, weight }
    }

    #[inline]
    fn holds(&self, vertex: usize) -> bool {
        self.bits[vertex / 64] >> (vertex % 64) & 1 == 1
    }
}

/// The sum of all terms is at least `lower`.
#[derive(Clone, Default, Hash)]
pub(super) struct Cut {
    pub(super) sets: Vec<Set>,
    pub(super) edges: Vec<(Edge, i32)>,
    pub(super) vertices: Vec<(usize, i32)>,
    pub(super) lower: i32,
}

impl Cut {
    pub(super) fn at_least(lower: i32) -> Self {
        Self { lower, ..Self::default() }
    }

    /// Subtracts the edges inside a set.
    pub(super) fn less_inside(mut self, count: usize, members: Vec<usize>) -> Self {
        self.sets.push(Set::new(count, members, false, -1));
        self
    }

    /// Adds the edges across a set's border. By the degree equations, that is twice the vertices of
    /// one side less twice its inner edges. The form with fewer terms in `edges` is used.
    pub(super) fn plus_border(mut self, members: &[usize], edges: &Edges) -> Self {
        let (count, given) = (edges.at.len(), Set::new(edges.at.len(), members.to_vec(), true, 1));
        let small: Vec<usize> = (0..count)
            .filter(|&vertex| given.holds(vertex) == (2 * members.len() <= count))
            .collect();
        let ends = || {
            small.iter().flat_map(|&vertex| edges.at[vertex].iter().map(move |end| (vertex, end.0)))
        };
        let border = ends().filter(|&(a, b)| given.holds(a) != given.holds(b)).count();
        let is_border = border < (ends().count() - border) / 2 + small.len();
        if !is_border {
            self.vertices.extend(small.iter().map(|&vertex| (vertex, 2)));
        }
        self.sets.push(Set::new(edges.at.len(), small, is_border, if is_border { 1 } else { -2 }));
        self
    }

    /// The same inequality with its common factor 2 taken out, if it has one.
    pub(super) fn reduced(mut self) -> Self {
        let edges = self
            .edges
            .iter_mut()
            .map(|term| &mut term.1)
            .chain(self.sets.iter_mut().map(|set| &mut set.weight));
        let numbers: Vec<&mut i32> = edges
            .chain(self.vertices.iter_mut().map(|term| &mut term.1))
            .chain([&mut self.lower])
            .collect();
        if numbers.iter().all(|number| **number % 2 == 0) {
            numbers.into_iter().for_each(|number| *number /= 2);
        }
        self
    }

    pub(super) fn coefficient(&self, edge @ [a, b]: Edge) -> f64 {
        let counts = |set: &&Set| {
            if set.is_border { set.holds(a) != set.holds(b) } else { set.holds(a) && set.holds(b) }
        };
        let own = self.edges.iter().filter(|term| term.0 == edge).map(|term| term.1);
        self.sets.iter().filter(counts).map(|set| set.weight).chain(own).sum::<i32>().into()
    }

    pub(super) fn row(&self, edges: &Edges) -> Row {
        let mut terms: Vec<(usize, f64)> =
            self.vertices.iter().map(|&(vertex, weight)| (vertex, weight.into())).collect();
        terms.extend(
            self.edges
                .iter()
                .filter_map(|&(edge, weight)| Some((edges.column(edge)?, weight.into()))),
        );
        for set in &self.sets {
            for &vertex in &set.members {
                let counts = |end: &&(usize, usize)| {
                    if set.is_border {
                        !set.holds(end.0)
                    } else {
                        end.0 > vertex && set.holds(end.0)
                    }
                };
                terms.extend(
                    edges.at[vertex]
                        .iter()
                        .filter(counts)
                        .map(|end| (end.1, f64::from(set.weight))),
                );
            }
        }
        Row::at_least(terms, self.lower.into())
    }
}

/// Whether every tour must enter a set of vertices, and whether it must leave it.
pub(super) fn obligations(problem: &Problem, members: &[usize]) -> [bool; 2] {
    if let [vertex] = *members {
        let customers = problem.covered_by(vertex);
        return [
            customers.clone().next().is_some_and(|rarest| problem.cover(rarest).len() == 1),
            customers.len() < problem.customer_count(),
        ];
    }
    let mut hits = vec![0; problem.customer_count()];
    members
        .iter()
        .flat_map(|&vertex| problem.covered_by(vertex))
        .for_each(|customer| hits[customer] += 1);
    [
        hits.iter().enumerate().any(|(customer, &hits)| hits == problem.cover(customer).len()),
        hits.contains(&0),
    ]
}

/// The strongest form at `visits` of: a tour with a vertex on each side of a border crosses it twice.
pub(super) fn connectivity(
    problem: &Problem,
    members: &[usize],
    visits: &[f64],
    edges: &Edges,
) -> Option<Cut> {
    let mut is_inside = vec![false; problem.count];
    members.iter().for_each(|&vertex| is_inside[vertex] = true);
    let mut cut = Cut::at_least(2);
    for (is_obliged, side) in obligations(problem, members).into_iter().zip([true, false]) {
        if !is_obliged {
            let most_visited = (0..problem.count)
                .filter(|&vertex| is_inside[vertex] == side)
                .max_by(|&a, &b| visits[a].total_cmp(&visits[b]))?;
            cut.vertices.push((most_visited, -2));
            cut.lower -= 2;
        }
    }
    Some(cut.plus_border(members, edges).reduced())
}
