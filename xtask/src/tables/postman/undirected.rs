//! Tables 2 and 3: the undirected postman.

use std::time::Instant;

use anyhow::{Result, ensure};
use graph_core::{Cost, Status};
use postman::Options;
use postman::generate::{Generated, Layout, Recipe};

use crate::generate::SEED;
use crate::sheet::{Sheet, row, seconds};
use crate::tables::Context;

/// The paper's name, vertices, edges, odd vertices, perimeter, optimum and seconds.
type Published = (&'static str, usize, usize, usize, Cost, Cost, f64);

const TABLE_2: &[Published] = &[
    ("100_0", 100, 112, 20, 112, 137, 0.071),
    ("200_0", 200, 240, 46, 240, 284, 0.080),
    ("300_0", 300, 352, 74, 352, 423, 0.100),
    ("400_0", 400, 471, 92, 471, 560, 0.181),
    ("500_0", 500, 583, 114, 583, 699, 0.220),
];

const TABLE_3: &[Published] = &[
    ("GR1010", 100, 1001, 2, 263396, 263397, 0.080),
    ("GR1222", 100, 488, 8, 12395, 12490, 0.270),
    ("DERIGS", 51, 77, 40, 589, 750, 0.230),
    ("GR1020_20", 100, 1182, 48, 310820, 313369, 0.080),
    ("PENHA", 140, 255, 62, 11807, 13471, 0.080),
    ("ALDEOTA", 414, 731, 168, 74536, 83936, 0.120),
    ("CENTRO", 522, 823, 278, 79810, 94374, 0.190),
    ("5BAIROSFOR", 1300, 2174, 648, 211735, 243387, 0.381),
    ("100_0", 100, 112, 20, 41904, 50224, 0.040),
    ("200_0", 200, 240, 46, 79710, 94390, 0.050),
    ("300_0", 300, 352, 74, 112437, 135340, 0.060),
    ("400_0", 400, 471, 92, 149845, 179327, 0.101),
    ("500_0", 500, 583, 114, 182651, 219985, 0.110),
];

const INTRODUCTION: &str = "\
The paper's graphs are not available. Ours are generated **stand-ins** with the same numbers of
vertices, edges and odd vertices, so the costs cannot be compared; the share of deadhead gives a
rough idea of likeness. The perimeter is the sum of the costs. The paper's times are from an Athlon
XP 1800+ and include reading and writing; ours are the solve alone, on one thread. Each of our walks
is proved optimal and has passed the checker.";

pub(super) fn table_2(context: &Context) -> Result<Sheet> {
    table(context, "Table 2: undirected graphs with unit costs", TABLE_2)
}

pub(super) fn table_3(context: &Context) -> Result<Sheet> {
    table(context, "Table 3: undirected graphs with other costs", TABLE_3)
}

pub(super) fn stand_ins() -> Result<Vec<(String, Generated)>> {
    TABLE_2.iter().chain(TABLE_3).map(stand_in).collect()
}

fn stand_in(
    &(name, vertices, edges, odd, perimeter, ..): &Published,
) -> Result<(String, Generated)> {
    let layout = if edges > 3 * vertices { Layout::Grid } else { Layout::Planar };
    let recipe = Recipe::new(layout, vertices, edges, 0).with_odd_vertices(odd);
    let (suffix, recipe) =
        if perimeter == edges as Cost { ("-unit", recipe.with_unit_costs()) } else { ("", recipe) };
    Ok((format!("like-{name}{suffix}"), recipe.generate(SEED)?))
}

fn table(context: &Context, title: &str, rows: &[Published]) -> Result<Sheet> {
    let columns = [
        "stand-in",
        "vertices",
        "edges",
        "odd",
        "paper perimeter",
        "paper optimum",
        "paper deadhead %",
        "paper s",
        "perimeter",
        "optimum",
        "deadhead %",
        "s",
    ];
    let mut sheet = Sheet::new(title, INTRODUCTION, &columns);
    let deadhead = |perimeter: Cost, optimum: Cost| {
        format!("{:.1}", 100.0 * (optimum - perimeter) as f64 / perimeter as f64)
    };
    for published in rows {
        let (name, Generated { graph, .. }) = stand_in(published)?;
        let (optimum, time) = context.run(&name, || {
            let started = Instant::now();
            let solution = postman::solve(&graph, &Options::new())?;
            let time = started.elapsed().as_secs_f64();
            ensure!(
                postman::check(&graph, &Options::new(), &solution.walk)? == solution.objective,
                "the cost is wrong"
            );
            ensure!(solution.status == Status::Optimal, "the walk is not proved");
            Ok((solution.objective, time))
        })?;
        let perimeter: Cost = graph.links().iter().map(|link| link.cost).sum();
        let &(_, vertices, edges, odd, their_perimeter, their_optimum, their_time) = published;
        sheet.rows.push(row![
            name,
            vertices,
            edges,
            odd,
            their_perimeter,
            their_optimum,
            deadhead(their_perimeter, their_optimum),
            format!("{their_time:.3}"),
            perimeter,
            optimum,
            deadhead(perimeter, optimum),
            seconds(time),
        ]);
    }
    Ok(sheet)
}
