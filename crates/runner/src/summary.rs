//! The short, readable form of a result.

use std::fmt::Display;
use std::io::{self, Write};

use formats::report::Report;
use graph_core::Status;

/// The rows that a problem adds to those of every report.
pub(crate) struct Summary {
    /// What the objective is called.
    objective: &'static str,
    size: String,
    rows: Vec<(&'static str, String)>,
}

impl Summary {
    pub(crate) fn new(objective: &'static str, vertices: usize, links: usize) -> Self {
        Self::of_size(objective, format!("{}, {}", count(vertices, "vertex"), count(links, "link")))
    }

    pub(crate) fn of_size(objective: &'static str, size: String) -> Self {
        Self { objective, size, rows: Vec::new() }
    }

    pub(crate) fn row(&mut self, label: &'static str, value: impl Display) {
        self.rows.push((label, value.to_string()));
    }

    /// A few items, one a row, and how many more there are.
    pub(crate) fn list(
        &mut self,
        label: &'static str,
        items: impl ExactSizeIterator<Item = String>,
    ) {
        const MOST: usize = 10;
        let length = items.len();
        for (index, item) in items.take(MOST).enumerate() {
            self.row(if index == 0 { label } else { "" }, item);
        }
        if length > MOST {
            self.row("", format_args!("and {} more (--json lists all)", length - MOST));
        }
    }

    pub(crate) fn write<S>(&self, out: &mut dyn Write, report: &Report<S>) -> io::Result<()> {
        let mut row = |label: &str, value: &dyn Display| {
            // A name from a file must not be able to steer the terminal.
            let value = value.to_string().replace(char::is_control, " ");
            writeln!(out, "{label:<12}{value}")
        };
        row("graph", &self.size)?;
        row("status", &report.status)?;
        if let Some(objective) = report.objective {
            row(self.objective, &objective)?;
        }
        if let Some(bound) = report.bound.filter(|_| report.status != Status::Optimal) {
            let gap = report.gap.map(|gap| format!(" (gap {:.2}%)", 100.0 * gap));
            row("bound", &format_args!("{bound}{}", gap.unwrap_or_default()))?;
        }
        match &report.witness {
            Some(witness) => row("reason", &witness.message)?,
            None if report.status == Status::Unknown => {
                row("reason", &"stopped with no answer; try a longer --time-limit")?;
            }
            None => {}
        }
        self.rows.iter().try_for_each(|(label, value)| row(label, value))?;
        row("time", &format_args!("{:.3} s ({})", report.seconds, report.method))
    }
}

/// A number with its noun.
pub(crate) fn count(number: usize, noun: &str) -> String {
    match (number, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "vertex") => format!("{number} vertices"),
        _ => format!("{number} {noun}s"),
    }
}

/// A link as a person would look for it in the file.
pub(crate) fn describe_link(network: &formats::Network, id: graph_core::LinkId) -> String {
    let link = network.graph.link(id);
    let (from, to) = (network.ids.key(link.from), network.ids.key(link.to));
    let way = if link.is_one_way() { "->" } else { "--" };
    let name = network.link_name(id).map(|name| format!(" ({name})")).unwrap_or_default();
    format!("link {id}: {from} {way} {to}{name}")
}
