//! {0, ½}-cuts: half the sum of some rows, rounded.
//!
//! Measure each column from its nearer bound. A set of rows whose right-hand sides have an odd sum
//! gives a cut, violated by half of what is left of 1 after their slacks and the values of the
//! columns with an odd sum of coefficients. Elimination modulo 2 looks for such sets (Koster,
//! Zymolka and Kutschka). The cuts are built in whole numbers, so they are exactly valid.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use graph_core::{Buckets, Clock};

use crate::{Column, Row};

const ZERO: f64 = 1e-6;
/// The most weight of a set whose cut is worth having.
const MAX_WEIGHT: f64 = 0.8;
/// Columns are eliminated in classes, from those furthest from their bounds.
const CLASSES: [f64; 4] = [MAX_WEIGHT, 0.4, 0.15, ZERO];
const MAX_SET: usize = 2000;
const MAX_CUTS: usize = 300;
const MAX_COEFFICIENT: f64 = 1e4;
const MAX_CUT_COEFFICIENT: i64 = 8;

/// A row read as `sign` × terms ≥ `rhs`.
struct Source<'a> {
    row: &'a Row,
    sign: i64,
    rhs: i64,
}

/// A sum of sources modulo 2.
#[derive(Default)]
struct Combination {
    sources: Vec<u32>,
    /// The columns with an odd coefficient that are off their bounds.
    columns: Vec<u32>,
    odd: bool,
    slack: f64,
}

struct Separator<'a> {
    sources: Vec<Source<'a>>,
    /// The sources that are equations, by column.
    equations: Buckets<u32>,
    /// For each column, its nearer bound, whether that is the upper one, and the distance to it.
    anchors: Vec<(i64, bool, f64)>,
}

pub(super) fn separate(
    rows: &[&Row],
    columns: &[Column],
    values: &[f64],
    max_terms: usize,
    clock: &Clock,
) -> Vec<Row> {
    let (separator, combinations) = Separator::new(rows, columns, values);
    let mut sets = separator.eliminate(combinations, clock);
    sets.sort_by_key(Vec::len);
    let mut sum = Inequality::new(columns.len());
    let tried = sets.iter().take(MAX_CUTS).take_while(|_| !clock.should_stop());
    let cuts = tried.filter_map(|set| separator.cut(set, max_terms, &mut sum));
    cuts.filter(|cut| cut.violation(values) > 0.05).collect()
}

impl<'a> Separator<'a> {
    fn new(rows: &[&'a Row], columns: &[Column], values: &[f64]) -> (Self, Vec<Combination>) {
        let anchor = |(column, &value): (&Column, &f64)| {
            let [lower, upper] = [column.bounds[0].ceil(), column.bounds[1].floor()];
            let at_upper = upper - value < value - lower;
            let bound = if at_upper { upper } else { lower };
            (bound as i64, at_upper, (value - bound).abs())
        };
        let anchors: Vec<_> = columns.iter().zip(values).map(anchor).collect();
        let is_whole =
            |value: f64, limit: f64| value.abs() <= limit && value == (value as i64) as f64;
        let (mut sources, mut combinations) = (Vec::new(), Vec::new());
        for &row in rows {
            let activity = row.activity(values);
            let (sign, side) = if activity - row.bounds[0] <= row.bounds[1] - activity
                || row.bounds[0] == row.bounds[1]
            {
                (1, row.bounds[0])
            } else {
                (-1, row.bounds[1])
            };
            let slack = (activity - side).abs();
            let is_integer = |&(column, value): &(usize, f64)| {
                columns[column].integer
                    && is_whole(value, MAX_COEFFICIENT)
                    && anchors[column].0.unsigned_abs() < 1 << 30
            };
            if slack >= MAX_WEIGHT || !is_whole(side, 1e12) || !row.terms.iter().all(is_integer) {
                continue;
            }
            let mut combination = Combination {
                sources: vec![sources.len() as u32],
                columns: Vec::new(),
                odd: side as i64 % 2 != 0,
                slack,
            };
            for &(column, _) in row.terms.iter().filter(|term| term.1 as i64 % 2 != 0) {
                combination.odd ^= anchors[column].0 % 2 != 0;
                combination.columns.extend((anchors[column].2 > ZERO).then_some(column as u32));
            }
            combinations.push(combination);
            sources.push(Source { row, sign, rhs: sign * side as i64 });
        }
        let equations = sources
            .iter()
            .enumerate()
            .filter(|(_, source)| source.row.bounds[0] == source.row.bounds[1]);
        let equations = Buckets::new(
            columns.len(),
            equations.flat_map(|(id, source)| {
                source.row.terms.iter().map(move |term| (term.0, id as u32))
            }),
        );
        (Self { sources, equations, anchors }, combinations)
    }

    /// The sets of sources that promise a violated cut.
    fn eliminate(&self, mut rows: Vec<Combination>, clock: &Clock) -> Vec<Vec<u32>> {
        let distance = |column: u32| self.anchors[column as usize].2;
        let (mut sets, mut seen) = (Vec::new(), HashSet::new());
        let mut harvest = |row: &Combination| {
            let weight =
                || row.slack + row.columns.iter().map(|&column| distance(column)).sum::<f64>();
            if row.odd && weight() < MAX_WEIGHT && seen.insert(row.sources.clone()) {
                sets.push(row.sources.clone());
            }
        };
        // The rows that have had each column. Some have lost it since.
        let mut holders = vec![Vec::new(); self.anchors.len()];
        for (id, row) in rows.iter().enumerate() {
            row.columns.iter().for_each(|&column| holders[column as usize].push(id));
            harvest(row);
        }
        let mut waiting: Vec<u32> = (0..self.anchors.len() as u32).collect();
        for class in CLASSES {
            // The rarest column goes first, which keeps the sets small.
            let due = waiting.extract_if(.., |column| distance(*column) > class);
            let mut queue: BinaryHeap<_> =
                due.map(|column| Reverse((holders[column as usize].len(), column))).collect();
            while let Some(Reverse((count, column))) = queue.pop() {
                let mut holding = std::mem::take(&mut holders[column as usize]);
                holding.sort_unstable();
                holding.dedup();
                holding.retain(|&id| rows[id].columns.binary_search(&column).is_ok());
                if holding.len() > count {
                    queue.push(Reverse((holding.len(), column)));
                    holders[column as usize] = holding;
                    continue;
                }
                let tight = holding.iter().copied().filter(|&id| rows[id].slack <= ZERO);
                let Some(pivot) =
                    tight.min_by_key(|&id| rows[id].sources.len() + rows[id].columns.len())
                else {
                    continue;
                };
                if clock.should_stop() {
                    return Vec::new();
                }
                let mut pivot_row = std::mem::take(&mut rows[pivot]);
                for id in holding.into_iter().filter(|&id| id != pivot) {
                    let row = &mut rows[id];
                    row.sources = symmetric_difference(&row.sources, &pivot_row.sources, |_| {});
                    row.columns = symmetric_difference(&row.columns, &pivot_row.columns, |new| {
                        holders[new as usize].push(id)
                    });
                    row.odd ^= pivot_row.odd;
                    harvest(row);
                    if row.sources.len() > MAX_SET {
                        *row = Combination::default();
                    }
                }
                // Only the pivot has the column now, so its weight is as good as slack.
                if distance(column) < MAX_WEIGHT {
                    pivot_row.columns.retain(|&other| other != column);
                    pivot_row.slack = distance(column);
                    rows[pivot] = pivot_row;
                }
            }
        }
        sets
    }

    /// The cut of a set, unless it has too many terms. `sum` is scratch space.
    fn cut(&self, set: &[u32], max_terms: usize, sum: &mut Inequality) -> Option<Row> {
        set.iter().for_each(|&id| sum.add(&self.sources[id as usize], 1));
        for &column in &sum.touched {
            let (bound, at_upper, _) = self.anchors[column];
            let coefficient = &mut sum.coefficients[column];
            let step = (*coefficient & 1) * if at_upper { -1 } else { 1 };
            sum.rhs += step * bound;
            *coefficient = (*coefficient + step) / 2;
        }
        sum.rhs = (sum.rhs + 1).div_euclid(2);
        self.shorten(sum);
        let is_tame = sum.terms().count() <= max_terms
            && sum.terms().all(|term| term.1.abs() <= MAX_CUT_COEFFICIENT);
        let cut = is_tame.then(|| {
            Row::at_least(sum.terms().map(|(column, value)| (column, value as f64)), sum.rhs as f64)
        });
        sum.clear();
        cut
    }

    /// Adds or subtracts equations for as long as that makes the coefficients smaller in total.
    fn shorten(&self, cut: &mut Inequality) {
        let mut is_waiting = vec![false; self.sources.len()];
        let mut waiting: Vec<u32> = Vec::new();
        let mut changed: Vec<usize> = cut.terms().map(|term| term.0).collect();
        loop {
            let equations = changed.drain(..).flat_map(|column| self.equations.get(column));
            waiting.extend(
                equations.filter(|&&id| !std::mem::replace(&mut is_waiting[id as usize], true)),
            );
            let Some(id) = waiting.pop() else { return };
            is_waiting[id as usize] = false;
            let equation = &self.sources[id as usize];
            let mut growth = [0; 2];
            for &(column, value) in &equation.row.terms {
                let old = cut.coefficients[column];
                growth[0] += (old + value as i64).abs() - old.abs();
                growth[1] += (old - value as i64).abs() - old.abs();
            }
            if let Some(side) = growth.iter().position(|&growth| growth < 0) {
                cut.add(equation, [1, -1][side]);
                changed.extend(equation.row.terms.iter().map(|term| term.0));
            }
        }
    }
}

/// terms ≥ rhs, dense for speed, with a list of the columns that may be in use.
struct Inequality {
    coefficients: Vec<i64>,
    is_touched: Vec<bool>,
    touched: Vec<usize>,
    rhs: i64,
}

impl Inequality {
    fn new(column_count: usize) -> Self {
        Self {
            coefficients: vec![0; column_count],
            is_touched: vec![false; column_count],
            touched: Vec::new(),
            rhs: 0,
        }
    }

    fn add(&mut self, source: &Source, factor: i64) {
        self.rhs += factor * source.rhs;
        for &(column, value) in &source.row.terms {
            self.coefficients[column] += factor * source.sign * value as i64;
            if !std::mem::replace(&mut self.is_touched[column], true) {
                self.touched.push(column);
            }
        }
    }

    fn terms(&self) -> impl Iterator<Item = (usize, i64)> {
        self.touched
            .iter()
            .map(|&column| (column, self.coefficients[column]))
            .filter(|term| term.1 != 0)
    }

    fn clear(&mut self) {
        for column in self.touched.drain(..) {
            (self.coefficients[column], self.is_touched[column]) = (0, false);
        }
        self.rhs = 0;
    }
}

/// Of two sorted lists. `gained` hears of each element that comes from the second.
fn symmetric_difference(first: &[u32], second: &[u32], mut gained: impl FnMut(u32)) -> Vec<u32> {
    let mut result = Vec::with_capacity(first.len() + second.len());
    let mut rest = first.iter().copied().peekable();
    for &element in second {
        result.extend(std::iter::from_fn(|| rest.next_if(|&other| other < element)));
        if rest.next_if_eq(&element).is_none() {
            gained(element);
            result.push(element);
        }
    }
    result.extend(rest);
    result
}
