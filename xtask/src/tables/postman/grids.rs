//! Figures 15 to 17: how the gap on grid graphs moves with the number of arcs.

use anyhow::Result;
use postman::generate::{Generated, Layout, Recipe};

use super::contest::{self, Contest, LEGEND, QUALITY_COLUMNS};
use super::runs::percent_above;
use crate::generate::SEED;
use crate::plot::{self, Plot};
use crate::sheet::{Sheet, row};
use crate::tables::Context;

/// Vertices and edges, as the paper's captions give them.
type Size = (usize, usize);

const FIGURE_15: &[Size] = &[(100, 112), (200, 240)];
const FIGURE_16: &[Size] = &[(300, 352), (400, 471)];
const FIGURE_17: &[Size] = &[(500, 571)];
/// The captions do not give the numbers of arcs. These span those of the paper's tables.
const ARCS_PER_100_VERTICES: [usize; 6] = [10, 20, 40, 60, 80, 100];

const INTRODUCTION: &str = "\
The paper's graphs are not available, nor are the values behind its plots. Ours are generated
**stand-ins**: grid graphs with its numbers of vertices and edges, costs from 1 to 100, and a growing
number of arcs. The plot shows how far each method's walk ends above its bound: LS-LI for our
implementation of the paper's hybrid, and cost over final bound for our default method.";

pub(super) fn figure_15(context: &Context) -> Result<Sheet> {
    figure(context, "Figure 15: gaps on grids of 100 and 200 vertices", FIGURE_15)
}

pub(super) fn figure_16(context: &Context) -> Result<Sheet> {
    figure(context, "Figure 16: gaps on grids of 300 and 400 vertices", FIGURE_16)
}

pub(super) fn figure_17(context: &Context) -> Result<Sheet> {
    figure(context, "Figure 17: gaps on grids of 500 vertices", FIGURE_17)
}

pub(super) fn stand_ins() -> Result<Vec<(String, Generated)>> {
    let sizes = [FIGURE_15, FIGURE_16, FIGURE_17].concat().into_iter();
    sizes.flat_map(|size| arc_counts(size).map(|arcs| stand_in(size, arcs))).collect()
}

fn arc_counts((vertices, _): Size) -> [usize; 6] {
    ARCS_PER_100_VERTICES.map(|share| vertices * share / 100)
}

fn stand_in((vertices, edges): Size, arcs: usize) -> Result<(String, Generated)> {
    let network = Recipe::new(Layout::Grid, vertices, edges, arcs).generate(SEED)?;
    Ok((format!("like-grid-{vertices}_{arcs}"), network))
}

fn figure(context: &Context, title: &str, sizes: &[Size]) -> Result<Sheet> {
    let columns = [&["stand-in", "vertices", "edges", "arcs"][..], &QUALITY_COLUMNS].concat();
    let mut sheet = Sheet::new(title, &format!("{INTRODUCTION}\n\n{LEGEND}"), &columns);
    let (mut contests, mut panels) = (Vec::new(), Vec::new());
    for &size @ (vertices, edges) in sizes {
        let (mut hybrid, mut default) = (Vec::new(), Vec::new());
        for arcs in arc_counts(size) {
            let (name, network) = stand_in(size, arcs)?;
            if !context.takes(&name) {
                continue;
            }
            let contest = Contest::hold(context, &name, &network.graph)?;
            sheet.rows.push([row![name, vertices, edges, arcs], contest.quality_cells()].concat());
            hybrid.extend(contest.hybrid_gap().map(|gap| (arcs as f64, gap)));
            let gap = percent_above(contest.default.objective, contest.default.bound);
            default.push((arcs as f64, gap));
            contests.push(contest);
        }
        let title = format!("Stand-ins with {vertices} vertices and {edges} edges");
        let mut panel = Plot::new(&title, "arcs", "walk above bound, %");
        panel.line("our hybrid, LS-LI", hybrid);
        panel.line("our default", default);
        panels.push(panel);
    }
    sheet.figure = Some(plot::svg(&panels));
    contest::summarise(&mut sheet, context, &contests);
    Ok(sheet)
}
