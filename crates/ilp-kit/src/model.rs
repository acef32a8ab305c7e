//! Columns, rows and models.

/// A variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub(crate) cost: f64,
    pub(crate) bounds: [f64; 2],
    pub(crate) integer: bool,
    pub(crate) entries: Vec<(usize, f64)>,
}

impl Column {
    /// A variable that may take any value between its bounds.
    pub fn continuous(cost: f64, lower: f64, upper: f64) -> Self {
        Self { cost, bounds: [lower, upper], integer: false, entries: Vec::new() }
    }

    /// A variable that must be a whole number. An [`Lp`](crate::Lp) ignores that.
    pub fn integer(cost: f64, lower: f64, upper: f64) -> Self {
        Self { integer: true, ..Self::continuous(cost, lower, upper) }
    }

    /// Sets the coefficients in rows that exist already. Those of one row add up.
    #[must_use]
    pub fn with_entries(self, entries: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self { entries: merged(entries), ..self }
    }
}

/// A linear constraint. Its terms are pairs of a column and a coefficient, and those of one column
/// add up.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub(crate) terms: Vec<(usize, f64)>,
    pub(crate) bounds: [f64; 2],
}

impl Row {
    /// lower ≤ terms ≤ upper. Either may be infinite.
    pub fn between(terms: impl IntoIterator<Item = (usize, f64)>, lower: f64, upper: f64) -> Self {
        Self { terms: merged(terms), bounds: [lower, upper] }
    }

    /// terms ≥ lower.
    pub fn at_least(terms: impl IntoIterator<Item = (usize, f64)>, lower: f64) -> Self {
        Self::between(terms, lower, f64::INFINITY)
    }

    /// terms ≤ upper.
    pub fn at_most(terms: impl IntoIterator<Item = (usize, f64)>, upper: f64) -> Self {
        Self::between(terms, f64::NEG_INFINITY, upper)
    }

    /// terms = value.
    pub fn equal(terms: impl IntoIterator<Item = (usize, f64)>, value: f64) -> Self {
        Self::between(terms, value, value)
    }

    /// The terms, by column.
    pub fn terms(&self) -> &[(usize, f64)] {
        &self.terms
    }

    /// How far a point is outside the row's bounds; negative if it is inside.
    pub fn violation(&self, values: &[f64]) -> f64 {
        let activity = self.activity(values);
        (self.bounds[0] - activity).max(activity - self.bounds[1])
    }

    pub(crate) fn activity(&self, values: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, coefficient)| coefficient * values[column]).sum()
    }
}

fn merged(terms: impl IntoIterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
    let mut terms: Vec<_> = terms.into_iter().collect();
    terms.sort_by_key(|term| term.0);
    terms.dedup_by(|next, kept| {
        let repeated = next.0 == kept.0;
        kept.1 += if repeated { next.1 } else { 0.0 };
        repeated
    });
    terms.retain(|term| term.1 != 0.0);
    terms
}

/// A program to minimise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// Their entries are kept in the rows.
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
}

impl Model {
    /// A model with no columns and no rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column, and returns its index.
    ///
    /// # Panics
    /// If it has an entry in a row that does not exist.
    pub fn add_column(&mut self, mut column: Column) -> usize {
        for (row, coefficient) in std::mem::take(&mut column.entries) {
            self.rows[row].terms.push((self.columns.len(), coefficient));
        }
        self.columns.push(column);
        self.columns.len() - 1
    }

    /// Adds a row, and returns its index.
    ///
    /// # Panics
    /// If it has a term in a column that does not exist.
    pub fn add_row(&mut self, row: Row) -> usize {
        assert!(
            row.terms.iter().all(|term| term.0 < self.columns.len()),
            "a term is outside the model"
        );
        self.rows.push(row);
        self.rows.len() - 1
    }
}
