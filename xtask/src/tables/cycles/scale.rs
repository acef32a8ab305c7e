//! The default methods far beyond the thesis's sizes.

use anyhow::{Context as _, Result};
use cycle_packing::{Instance, Method, generate};
use rearrange::{BreakpointGraph, Model};

use super::runs::{self, Run};
use crate::generate::SEED;
use crate::provenance::peak_kilobytes;
use crate::sheet::{Sheet, row, seconds};
use crate::tables::Context;

pub(super) fn table(context: &Context) -> Result<Sheet> {
    let about =
        "Instances **generated** by the thesis's recipes. Every answer has passed its checker.";
    let columns = ["instance", "problem", "objective", "bound", "gap %", "seconds"];
    let mut sheet = Sheet::new("Large instances", about, &columns);
    let mut add = |name: &str, problem: &str, Run { objective, bound, seconds: time, .. }| {
        let gap = format!("{:.2}", 100.0 * objective.abs_diff(bound) as f64 / objective as f64);
        sheet.rows.push(row![name, problem, objective, bound, gap, seconds(time)]);
    };
    let (options, shrink) =
        (runs::options(context, Method::Auto), if context.full { 1 } else { 10 });
    for vertices in [1000, 5000, 20_000].map(|vertices| vertices / shrink.min(4)) {
        let edges = 100_000 / shrink;
        let name = format!("{vertices} vertices, {edges} edges");
        let graph = generate::eulerian(vertices, edges, SEED).context("no such Eulerian graph")?;
        add(&name, "ecd", runs::decompose(context, &name, &Instance::eulerian(graph), &options)?);
    }
    let genes = 5000 / shrink;
    let permutation =
        rearrange::generate::without_adjacencies(genes, SEED).context("too few genes")?;
    let name = format!("{genes} genes");
    add(
        &name,
        "acd",
        runs::decompose(context, &name, BreakpointGraph::new(&permutation).instance(), &options)?,
    );
    for (problem, model) in [
        ("dcj", Model::Dcj),
        ("reversal", Model::Reversal),
        ("reversal-transposition", Model::ReversalTransposition),
    ] {
        add(&name, problem, runs::sort(context, &name, &permutation, model)?);
    }
    // Journalled, since a process that only recalls the runs would have nothing to show.
    let peak =
        context.run("peak memory at scale", || Ok(peak_kilobytes().map(|peak| peak / 1000)))?;
    sheet
        .summary
        .extend(peak.map(|peak| format!("The process that made these runs peaked at {peak} MB.")));
    Ok(Sheet { limit: runs::limits_in_words(context), ..sheet })
}
