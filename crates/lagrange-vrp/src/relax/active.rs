//! The dualised rows: the customers' degrees, and a changing set of inequalities.

use std::rc::Rc;

use foldhash::HashSet;

use super::core::Core;
use crate::cuts::Inequality;

/// No multiplier grows past a few times the ceiling, so that sums of them fit 64 bits.
const LARGEST: f64 = (1u64 << 35) as f64;

/// The state of one row. Violations are in the chapter's form, and values in the fine unit.
#[derive(Clone, Copy, Default)]
pub(super) struct Multiplier {
    /// The value from which steps are taken.
    pub(super) centre: f64,
    /// The value under trial.
    pub(super) trial: f64,
    /// The violation by the latest K-tree.
    pub(super) latest: f64,
    /// The violation by the average of the K-trees.
    pub(super) slope: f64,
    /// 0 for an inequality.
    floor: f64,
}

impl Multiplier {
    /// Whether a step would change it.
    pub(super) fn is_moving(&self) -> bool {
        self.slope > 0.0 || self.centre > self.floor
    }

    pub(super) fn step(&mut self, length: f64) {
        self.trial = (self.centre + length * self.slope).clamp(self.floor, LARGEST);
    }
}

struct Row {
    inequality: Rc<Inequality>,
    /// The core's edges with their coefficients. An edge may come several times.
    terms: Vec<(u32, i32)>,
    /// The iterations for which it has had no use. A static row has no count.
    idle: Option<u32>,
}

/// Whole multipliers, for a proof. Those of the inequalities are positive.
#[derive(Clone, Default)]
pub(super) struct Prices {
    /// By vertex: the multiplier of its degree, with the inequalities' multiples of it.
    pub(super) of_degrees: Vec<i64>,
    pub(super) of_rows: Vec<(Rc<Inequality>, i64)>,
}

impl Prices {
    /// What the right-hand sides add to the bound.
    pub(super) fn constant(&self) -> i128 {
        let rows =
            self.of_rows.iter().map(|(row, price)| i128::from(row.least) * i128::from(*price));
        rows.chain(self.of_degrees.iter().map(|&price| 2 * i128::from(price))).sum()
    }
}

pub(super) struct ActiveSet {
    /// One for each vertex, and then one for each row. The depot's stays 0.
    pub(super) multipliers: Vec<Multiplier>,
    rows: Vec<Row>,
    known: HashSet<Rc<Inequality>>,
    /// By vertex: its degree less 2, in the latest K-tree.
    excess: Vec<i64>,
    /// By edge of the core: 1 if the latest K-tree has it.
    chosen: Vec<i32>,
}

fn terms_of(inequality: &Inequality, core: &Core) -> Vec<(u32, i32)> {
    let mut terms = Vec::new();
    for set in &inequality.sets {
        let arcs = set.ones().flat_map(|customer| core.around.get(customer));
        for &(edge, other) in arcs.filter(|arc| !set.contains(arc.1 as usize)) {
            let relief = i64::from(inequality.relieved.contains(other as usize));
            terms.push((edge, (inequality.weight - relief) as i32));
        }
    }
    terms
}

impl ActiveSet {
    pub(super) fn new(vertex_count: usize) -> Self {
        let free = Multiplier { floor: -LARGEST, ..Multiplier::default() };
        Self {
            multipliers: vec![free; vertex_count],
            rows: Vec::new(),
            known: HashSet::default(),
            excess: vec![0; vertex_count],
            chosen: Vec::new(),
        }
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// Adds a row that never leaves, with its first multiplier.
    pub(super) fn add_static(&mut self, inequality: Inequality, value: f64, core: &Core) {
        if !self.known.contains(&inequality) {
            let terms = terms_of(&inequality, core);
            let multiplier = Multiplier { centre: value, trial: value, ..Multiplier::default() };
            self.push(Row { inequality: inequality.into(), terms, idle: None }, multiplier);
        }
    }

    /// Adds a row, if it is new and the average violates it by more than `threshold`.
    pub(super) fn offer(&mut self, inequality: Inequality, core: &Core, threshold: f64) {
        if self.known.contains(&inequality) {
            return;
        }
        let terms = terms_of(&inequality, core);
        let of_terms =
            terms.iter().map(|&(edge, times)| f64::from(times) * core.average[edge as usize]);
        let of_degrees = inequality.degrees.iter();
        let of_degrees = of_degrees.map(|&(it, times)| -times as f64 * self.multipliers[it].slope);
        let activity: f64 = of_terms.chain(of_degrees).sum();
        let slope = (inequality.least as f64 - activity) / inequality.multiple as f64;
        if slope > threshold {
            let row = Row { inequality: inequality.into(), terms, idle: Some(0) };
            let latest = self.violation(&row);
            self.push(row, Multiplier { latest, slope, ..Multiplier::default() });
        }
    }

    fn push(&mut self, row: Row, multiplier: Multiplier) {
        self.known.insert(Rc::clone(&row.inequality));
        self.multipliers.push(multiplier);
        self.rows.push(row);
    }

    /// Drops the rows whose multipliers have been 0 for more than `patience` iterations.
    pub(super) fn retire(&mut self, patience: u32) {
        let first = self.excess.len();
        for place in (0..self.rows.len()).rev() {
            let Multiplier { centre, trial, .. } = self.multipliers[first + place];
            let Some(idle) = &mut self.rows[place].idle else { continue };
            *idle = if centre == 0.0 && trial == 0.0 { *idle + 1 } else { 0 };
            if *idle > patience {
                self.known.remove(&self.rows.swap_remove(place).inequality);
                self.multipliers.swap_remove(first + place);
            }
        }
    }

    pub(super) fn move_to(&mut self, core: &Core) {
        self.rows.iter_mut().for_each(|row| row.terms = terms_of(&row.inequality, core));
    }

    /// The rows with a positive multiplier under trial, each with that in whole units.
    fn priced_rows(&self) -> impl Iterator<Item = (&Row, i64)> {
        let rows = self.rows.iter().zip(&self.multipliers[self.excess.len()..]);
        rows.map(|(row, it)| (row, it.trial as i64 / row.inequality.multiple)).filter(|it| it.1 > 0)
    }

    fn degree_prices(&self) -> Vec<i64> {
        let own = self.multipliers[..self.excess.len()].iter();
        let mut prices: Vec<i64> = own.map(|multiplier| multiplier.trial as i64).collect();
        for (row, price) in self.priced_rows() {
            row.inequality.degrees.iter().for_each(|&(it, times)| prices[it] += times * price);
        }
        prices
    }

    pub(super) fn prices(&self) -> Prices {
        let rows = self.priced_rows().map(|(row, price)| (Rc::clone(&row.inequality), price));
        Prices { of_degrees: self.degree_prices(), of_rows: rows.collect() }
    }

    /// Writes the core's Lagrangian costs under trial, and returns what the right-hand sides add.
    pub(super) fn charge(&self, core: &Core, costs: &mut Vec<i64>) -> f64 {
        let prices = self.degree_prices();
        let edges = core.ends.iter().zip(&core.costs);
        costs.clear();
        costs.extend(edges.map(|(&[a, b], cost)| cost - prices[a] - prices[b]));
        let mut constant = prices.iter().map(|&price| 2.0 * price as f64).sum();
        for (row, price) in self.priced_rows() {
            constant += row.inequality.least as f64 * price as f64;
            for &(edge, times) in &row.terms {
                costs[edge as usize] -= i64::from(times) * price;
            }
        }
        constant
    }

    /// Takes note of how a K-tree violates each row.
    pub(super) fn measure(&mut self, core: &Core, tree: &[usize]) {
        self.chosen.clear();
        self.chosen.resize(core.ends.len(), 0);
        self.excess.fill(-2);
        for &edge in tree {
            self.chosen[edge] = 1;
            core.ends[edge].iter().for_each(|&end| self.excess[end] += 1);
        }
        let first = self.excess.len();
        for customer in 1..first {
            self.multipliers[customer].latest = -self.excess[customer] as f64;
        }
        for place in 0..self.rows.len() {
            self.multipliers[first + place].latest = self.violation(&self.rows[place]);
        }
    }

    fn violation(&self, Row { inequality, terms, .. }: &Row) -> f64 {
        let crossings: i32 =
            terms.iter().map(|&(edge, times)| times * self.chosen[edge as usize]).sum();
        let surplus: i64 =
            inequality.degrees.iter().map(|&(it, times)| times * self.excess[it]).sum();
        (inequality.least - i64::from(crossings) - surplus) as f64 / inequality.multiple as f64
    }
}
