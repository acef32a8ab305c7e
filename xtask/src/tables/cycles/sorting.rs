//! Tables 4.4 and 4.5, and sorting by reversals alone.

use anyhow::Result;
use cycle_packing::Method;
use rearrange::{Model, Options, solve_along};

use super::alternating::{column_means, sheet, with_tabu};
use super::published::{self, hundredths, pair};
use super::runs::{self, DEFAULT_COLUMNS, Runs};
use super::sets;
use crate::sheet::{Sheet, row};
use crate::tables::Context;

const VARIANTS: [&str; 5] = ["L&J", "FIRST", "ALL", "RANDOM", "MAX"];
const ALONG: &str = "The first five columns sort along one decomposition: L&J's of table 4.2, and \
                     the starred ones of table 4.3. Every sequence is replayed by the checker.";

fn sort_all(context: &Context, n: usize, model: Model) -> Result<Runs> {
    let permutations = sets::permutations(context, n)?;
    let runs = permutations
        .iter()
        .map(|(name, permutation)| runs::sort(context, name, permutation, model));
    Ok(Runs(runs.collect::<Result<_>>()?))
}

pub(super) fn table_4_4(context: &Context) -> Result<Sheet> {
    let about = format!(
        "Mean numbers of operations. {ALONG} A sequence is shorter than b − c where a cycle that it \
         is given can be split."
    );
    table(context, "4.4", "double cut and join", &about, Model::Dcj)
}

pub(super) fn table_4_5(context: &Context) -> Result<Sheet> {
    let about = format!(
        "Mean numbers of operations. {ALONG} Our way of doing so stands in for Rahman's algorithm, \
         which the thesis only cites."
    );
    table(context, "4.5", "reversals and transpositions", &about, Model::ReversalTransposition)
}

fn table(context: &Context, number: &str, what: &str, about: &str, model: Model) -> Result<Sheet> {
    let title = format!("Table {number}: sorting by {what}");
    let mut sheet = sheet(context, &title, about, &[&VARIANTS, &DEFAULT_COLUMNS]);
    let (mut met, mut all) = (0, Runs::default());
    for &n in sets::sizes(context) {
        let ours = column_means(context, n, &format!("along {model:?}"), |permutation, graph| {
            let mut found =
                vec![runs::solve(graph.instance(), &runs::options(context, Method::ShortCycles))?];
            found.extend(with_tabu(context, graph.instance(), true)?);
            let length = |decomposition| {
                let sorted = solve_along(graph, decomposition, model, &Options::new())?;
                Ok(runs::replayed(permutation, model, &sorted)? as f64)
            };
            found.iter().map(length).collect()
        })?;
        let (thesis, default) = (published::means(number, n)?, sort_all(context, n, model)?);
        let pairs = ours.iter().zip(&thesis).map(|(&ours, &thesis)| pair(ours, thesis));
        sheet.rows.push(row![n].into_iter().chain(pairs).chain(default.cells()).collect());
        met += usize::from(thesis.iter().all(|&mean| hundredths(default.objective(), mean) <= 0));
        all.0.extend(default.0);
    }
    sheet.summary = vec![
        format!(
            "The default's mean is at most the thesis's best in {met} of {} rows.",
            sheet.rows.len()
        ),
        format!("Proved by the default: {}.", all.proved_in_words()),
    ];
    Ok(sheet)
}

pub(super) fn reversals(context: &Context) -> Result<Sheet> {
    let about = "Mean numbers of reversals on the unsigned permutations. The thesis has no such \
                 table. Every sequence is replayed by the checker. The tests of `rearrange` compare \
                 every permutation up to n = 7 with breadth-first search.";
    let mut sheet = sheet(context, "Sorting by reversals alone", about, &[&DEFAULT_COLUMNS]);
    let mut all = Runs::default();
    for &n in sets::sizes(context) {
        let runs = sort_all(context, n, Model::Reversal)?;
        sheet.rows.push(row![n].into_iter().chain(runs.cells()).collect());
        all.0.extend(runs.0);
    }
    sheet.summary.push(format!("Proved: {}.", all.proved_in_words()));
    Ok(sheet)
}
