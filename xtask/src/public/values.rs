//! The published values of the public sets, which their repositories do not hold.
//!
//! In `values/`, `name=7` is a proved optimum, `name=..7` the best value known, and `name=5..7` the
//! same with a lower bound.

use std::fmt::Write;
use std::path::Path;

use anyhow::Result;

use crate::workspace;

pub(super) const SETS: [(&str, &str); 4] = [
    ("covering-salesman", include_str!("values/covering-salesman.txt")),
    ("mcpp-corberan", include_str!("values/mcpp-corberan.txt")),
    ("tsplib", include_str!("values/tsplib.txt")),
    ("wrpp-corberan", include_str!("values/wrpp-corberan.txt")),
];

/// The instances of a set with their values, in the order of its table.
pub(super) fn of(set: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let text = SETS.iter().find(|it| it.0 == set).map_or("", |it| it.1);
    let words = text.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace);
    words.map(|word| word.split_once('=').expect("each word is NAME=VALUE"))
}

/// Writes a set's `reference.csv` and `open_bounds.csv`, where it has such values.
pub(super) fn write(set: &str, folder: &Path) -> Result<()> {
    let (mut references, mut bounds) = (String::new(), String::new());
    for (name, value) in of(set) {
        let Some((lower, upper)) = value.split_once("..") else {
            writeln!(references, "{name},{value},optimal")?;
            continue;
        };
        writeln!(references, "{name},{upper},best_known")?;
        if !lower.is_empty() {
            writeln!(bounds, "{name},{lower},{upper}")?;
        }
    }
    for (file, header, rows) in [
        ("reference.csv", "instance,value,status", references),
        ("open_bounds.csv", "instance,lower_bound,upper_bound", bounds),
    ] {
        if !rows.is_empty() {
            workspace::write(&folder.join(file), format!("{header}\n{rows}"))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::saved::Saved;

    #[test]
    fn the_references_are_those_of_the_committed_tables() {
        for (paper, set) in [
            ("postman", "mcpp-corberan"),
            ("postman", "wrpp-corberan"),
            ("dcp", "covering-salesman"),
        ] {
            let folder = tempfile::tempdir().unwrap();
            write(set, folder.path()).unwrap();
            let mut written = csv::Reader::from_path(folder.path().join("reference.csv")).unwrap();
            let written: Vec<[String; 3]> = written.deserialize().map(Result::unwrap).collect();
            let table = Saved::new(workspace::results(true).join(paper)).table(set).unwrap();
            for (at, column) in ["instance", "reference"].into_iter().enumerate() {
                assert_eq!(
                    written.iter().map(|it| &it[at]).collect::<Vec<_>>(),
                    table.cells(column).unwrap()
                );
            }
        }
    }
}
