//! The two-index model on the edges that survive fixing, and its rows.

use graph_core::Buckets;
use ilp_kit::{Column, Model, Row};

use crate::cuts::{Inequality, Set};
use crate::problem::{DEPOT, Problem};
use crate::relax::Edges;

pub(super) struct Columns<'a> {
    problem: &'a Problem<'a>,
    /// The ends of each column, the lower first.
    pub(super) ends: Vec<[usize; 2]>,
    /// By vertex: each column and its other end.
    around: Buckets<(usize, usize)>,
}

impl<'a> Columns<'a> {
    /// `None` if more than `most` edges survive.
    pub(super) fn new(problem: &'a Problem<'a>, edges: &Edges, most: usize) -> Option<Self> {
        let pairs = problem.customers().flat_map(|b| (0..b).map(move |a| [a, b]));
        let ends: Vec<_> = pairs.filter(|&pair| !edges.is_fixed(pair)).take(most + 1).collect();
        let arcs = ends.iter().enumerate().flat_map(|(it, &[a, b])| [(a, (it, b)), (b, (it, a))]);
        let around = Buckets::new(problem.count(), arcs);
        (ends.len() <= most).then_some(Self { problem, ends, around })
    }

    /// The columns and the degree equations.
    pub(super) fn model(&self, edges: &Edges) -> Model {
        let mut model = Model::new();
        for &[a, b] in &self.ends {
            let most = if a == DEPOT && !edges.is_fixed([b, b]) { 2.0 } else { 1.0 };
            model.add_column(Column::integer(self.problem.distance(a, b) as f64, 0.0, most));
        }
        for vertex in 0..self.problem.count() {
            let vehicles = if vertex == DEPOT { self.problem.fleet } else { [1; 2] };
            let [least, most] = vehicles.map(|vehicles| 2.0 * vehicles as f64);
            let terms = self.around.get(vertex).iter().map(|&(column, _)| (column, 1.0));
            model.add_row(Row::between(terms, least, most));
        }
        model
    }

    /// Terms and a constant that add up to half of x(δ(S)), given the degree equations: the edges
    /// inside S, or those outside it if they are fewer.
    fn half_cut(&self, set: &Set) -> (Vec<(usize, f64)>, f64) {
        let inside = |set: &Set| {
            let arcs =
                set.ones().flat_map(|a| self.around.get(a).iter().filter(move |it| it.1 > a));
            arcs.filter(|arc| set.contains(arc.1)).map(|arc| (arc.0, -1.0)).collect::<Vec<_>>()
        };
        let (own, size) = (inside(set), set.count_ones(..));
        if 3 * size < self.problem.count() {
            return (own, size as f64);
        }
        let mut rest = set.clone();
        rest.toggle_range(..);
        let (mut others, mut constant) = (inside(&rest), self.problem.count() - 1 - size);
        match self.problem.fleet {
            [fewest, most] if fewest == most => constant += fewest,
            _ => others.extend(self.around.get(DEPOT).iter().map(|arc| (arc.0, 0.5))),
        }
        if own.len() <= others.len() { (own, size as f64) } else { (others, constant as f64) }
    }

    /// The number of times that vehicles enter a set is within these bounds.
    pub(super) fn entries(&self, set: &Set, least: f64, most: f64) -> Row {
        let (terms, constant) = self.half_cut(set);
        Row::between(terms, least - constant, most - constant)
    }

    /// A plain inequality is halved, and a lifted one stays whole.
    pub(super) fn row(&self, inequality: &Inequality) -> Row {
        let halving = if inequality.relieved.is_clear() { 0.5 } else { 1.0 };
        let times = 2.0 * halving * inequality.weight as f64;
        let (mut terms, mut least) = (Vec::new(), halving * inequality.least as f64);
        for (own, constant) in inequality.sets.iter().map(|set| self.half_cut(set)) {
            terms.extend(own.into_iter().map(|(column, value)| (column, times * value)));
            least -= times * constant;
        }
        let arcs = inequality.sets[0].ones().flat_map(|customer| self.around.get(customer));
        terms.extend(
            arcs.filter(|arc| inequality.relieved.contains(arc.1)).map(|arc| (arc.0, -1.0)),
        );
        Row::at_least(terms, least)
    }
}
