//! Tables 4.1 to 5.2: the mixed postman on planar graphs.

use anyhow::Result;
use graph_core::Cost;
use postman::generate::{Generated, Layout, Recipe};
use serde::Deserialize;

use super::contest::{self, Contest, LEGEND, QUALITY_COLUMNS};
use super::runs::{mean_percent, percent, percent_above};
use crate::generate::SEED;
use crate::sheet::{Sheet, optional, row, seconds};
use crate::tables::Context;

/// The figures of the paper's tables 4.1 to 5.2. Its LS of 333383 for BH is a misprint of 33383.
const PUBLISHED: &str = include_str!("published.csv");

const STAND_INS: &str = "\
The paper's graphs are not available. Ours are generated **stand-ins** with the same numbers of
vertices, edges and arcs, so neither costs nor gaps can be compared closely. Columns marked `paper`
restate its figures, from runs of an hour or more on 1 to 3 GHz machines. The others are our
implementation of its hybrid, and our default method.";

const TIMES: &str = "\
In seconds: Th is the time in the GRASP, T\\* that to the best walk, Tpo that to a proof, Tout that in
the out-of-kilter method, and `mean` that of one call of it. An empty Tpo means no proof. The paper
gives no times for a few graphs.";

#[derive(Deserialize)]
struct Published {
    /// 4 for unit costs or 5 for lengths, then `a` for random graphs or `b` for towns.
    table: String,
    name: String,
    vertices: usize,
    edges: usize,
    arcs: usize,
    ft: usize,
    li: Cost,
    lh: Cost,
    ls: Cost,
    th: Option<f64>,
    t_best: Option<f64>,
    tpo: Option<f64>,
    tout: Option<f64>,
    mean_tout: Option<f64>,
}

/// The rows whose table begins with `prefix`.
fn published(prefix: &str) -> Result<Vec<Published>> {
    let rows = csv::Reader::from_reader(PUBLISHED.as_bytes()).into_deserialize();
    let rows: Vec<Published> = rows.collect::<Result<_, _>>()?;
    Ok(rows.into_iter().filter(|row| row.table.starts_with(prefix)).collect())
}

/// Those of them that this process is to solve.
fn taken(context: &Context, prefix: &str) -> Result<Vec<Published>> {
    let mut rows = published(prefix)?;
    rows.retain(|row| context.takes(&format!("{} {}", row.table, row.name)));
    Ok(rows)
}

impl Published {
    fn stand_in(&self) -> Result<(String, Generated)> {
        // The paper has this graph twice: with lengths for costs, and with its author's own.
        let layout = if self.name == "Corberan" { Layout::Grid } else { Layout::Planar };
        let recipe = Recipe::new(layout, self.vertices, self.edges, self.arcs);
        let (suffix, recipe) = match self.table.starts_with('4') {
            true => ("-unit", recipe.with_unit_costs()),
            false => ("", recipe),
        };
        Ok((format!("like-{}{suffix}", self.name), recipe.generate(SEED)?))
    }

    fn contest(&self, context: &Context) -> Result<(String, Contest)> {
        let (name, network) = self.stand_in()?;
        let contest = Contest::hold(context, &name, &network.graph)?;
        Ok((name, contest))
    }
}

pub(super) fn stand_ins() -> Result<Vec<(String, Generated)>> {
    published("")?.iter().map(Published::stand_in).collect()
}

pub(super) fn table_4_1a(context: &Context) -> Result<Sheet> {
    quality(context, "Table 4.1a: walks on random planar graphs with unit costs", "4a")
}

pub(super) fn table_4_1b(context: &Context) -> Result<Sheet> {
    quality(context, "Table 4.1b: walks on graphs the size of towns, with unit costs", "4b")
}

pub(super) fn table_4_2a(context: &Context) -> Result<Sheet> {
    times(context, "Table 4.2a: times on random planar graphs with unit costs", "4a")
}

pub(super) fn table_4_2b(context: &Context) -> Result<Sheet> {
    times(context, "Table 4.2b: times on graphs the size of towns, with unit costs", "4b")
}

pub(super) fn table_5_1a(context: &Context) -> Result<Sheet> {
    quality(context, "Table 5.1a: walks on random planar graphs with Euclidean costs", "5a")
}

pub(super) fn table_5_1b(context: &Context) -> Result<Sheet> {
    quality(context, "Table 5.1b: walks on graphs the size of towns, with Euclidean costs", "5b")
}

pub(super) fn table_5_2(context: &Context) -> Result<Sheet> {
    times(context, "Table 5.2: times on graphs with Euclidean costs", "5")
}

fn quality(context: &Context, title: &str, table: &str) -> Result<Sheet> {
    let sizes = ["stand-in", "vertices", "edges", "arcs"];
    let theirs = ["paper FT", "paper LI", "paper LH", "paper LS", "paper LS-LI %"];
    let introduction =
        format!("{STAND_INS} The paper's gaps are worked out from its LS and LI.\n\n{LEGEND}");
    let mut sheet =
        Sheet::new(title, &introduction, &[&sizes[..], &theirs, &QUALITY_COLUMNS].concat());
    let (rows, mut contests) = (taken(context, table)?, Vec::new());
    let gap = |paper: &Published| percent_above(paper.ls, paper.li);
    for paper in &rows {
        let (name, contest) = paper.contest(context)?;
        let sizes = row![name, paper.vertices, paper.edges, paper.arcs];
        let theirs = row![paper.ft, paper.li, paper.lh, paper.ls, percent(gap(paper))];
        sheet.rows.push([sizes, theirs, contest.quality_cells()].concat());
        contests.push(contest);
    }
    sheet.summary.push(format!(
        "On its own graphs the paper's search ends in a proof on {} of {}, and its mean LS-LI is {}.",
        rows.iter().filter(|paper| paper.tpo.is_some()).count(),
        rows.len(),
        mean_percent(rows.iter().map(gap)),
    ));
    contest::summarise(&mut sheet, context, &contests);
    Ok(sheet)
}

fn times(context: &Context, title: &str, table: &str) -> Result<Sheet> {
    let theirs = ["stand-in", "paper Th", "paper T*", "paper Tpo", "paper Tout", "paper mean"];
    let hybrid = ["Th", "T*", "Tpo", "Tout", "mean"];
    let default = ["default first walk", "default s", "default status"];
    let introduction = format!("{STAND_INS}\n\n{TIMES}");
    let mut sheet = Sheet::new(title, &introduction, &[&theirs[..], &hybrid, &default].concat());
    let mut contests = Vec::new();
    for paper in taken(context, table)? {
        let (name, contest) = paper.contest(context)?;
        let default = &contest.default;
        let theirs = [paper.th, paper.t_best, paper.tpo, paper.tout, paper.mean_tout];
        let ours = [Some(default.seconds_to_first_walk()), Some(default.seconds)];
        let times = theirs.into_iter().chain(contest.figures().times).chain(ours);
        let times = times.map(|time| optional(time.map(seconds))).collect();
        sheet.rows.push([vec![name], times, row![default.status()]].concat());
        contests.push(contest);
    }
    contest::summarise(&mut sheet, context, &contests);
    Ok(sheet)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_stand_in_has_the_sizes_of_its_row() {
        let rows = published("").unwrap();
        assert_eq!(rows.len(), 57);
        for paper in rows {
            let graph = paper.stand_in().unwrap().1.graph;
            let arcs = graph.links().iter().filter(|link| link.is_one_way()).count();
            let sizes = (graph.vertex_count(), graph.link_count() - arcs, arcs);
            assert_eq!(sizes, (paper.vertices, paper.edges, paper.arcs), "{}", paper.name);
        }
    }
}
