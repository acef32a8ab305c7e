//! `runner sort`

use std::path::Path;

use anyhow::{Result, bail};
use formats::cycles::{BreakpointDrawing, SortModel, SortOperation, SortSolution};
use formats::report::Options;
use formats::{Scale, Text};
use graph_core::Cost;
use rearrange::{BreakpointGraph, Model, Operation, Sign};

use super::genes::Genes;
use crate::args::{Common, one_of};
use crate::run::{Run, Writer};
use crate::summary::{Summary, count};
use crate::{Exit, console};

const EXAMPLES: &str = "\
FILE is a permutation of 1 to n on one line, or two lines of gene names: the source and the target.
If any gene has a + or a -, signs are sorted too. -o writes .json or .svg (the breakpoint graph).

Examples:
  runner sort permutation.txt --ops reversal-transposition
  runner sort two-genomes.txt --ops reversal -o breakpoints.svg
  echo 3 4 1 2 | runner sort - --ops dcj --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The operations allowed
    #[arg(long, value_parser = one_of::<SortModel>(&["dcj", "reversal", "reversal-transposition"]))]
    ops: SortModel,
    /// Sort signs too, although every gene is positive
    #[arg(long)]
    signed: bool,
    #[command(flatten)]
    common: Common,
}

pub(crate) fn read(file: &Path, asked: &Options) -> Result<Genes> {
    console::with_notes(|notes| Genes::read(&Text::read(file, &asked.input, notes)?, asked.signed))
}

pub(crate) fn model(ops: SortModel) -> Result<Model> {
    Ok(match ops {
        SortModel::Dcj => Model::Dcj,
        SortModel::Reversal => Model::Reversal,
        SortModel::ReversalTransposition => Model::ReversalTransposition,
        other => bail!("there is no solver for {other:?}"),
    })
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let (mut asked, scale) = (args.common.options(), Scale::default());
    (asked.ops, asked.signed) = (Some(args.ops), args.signed);
    let run = Run::new(&args.common, &asked, &["json", "svg"])?;
    let genes = read(&args.common.file, &asked)?;
    let (permutation, model) = (&genes.permutation, model(args.ops)?);
    let mut report = run.report("sort", asked, scale);
    let (found, seconds) = run.solve(scale, |limits| {
        rearrange::solve(permutation, model, &rearrange::Options::new().with_limits(limits))
    });
    (report.status, report.seconds, report.method) = (found.status, seconds, "auto".to_owned());
    report.set_values(scale, Some(found.objective as Cost), Some(found.bound as Cost));

    let named: &mut SortSolution = report.solution.insert(SortSolution::default());
    named.operations = found.operations.iter().map(stored).collect::<Result<_>>()?;
    if args.ops == SortModel::Dcj && !permutation.is_signed() {
        named.signs =
            found.signs.iter().map(|&sign| if sign == Sign::Plus { 1 } else { -1 }).collect();
    }
    if genes.orders.has_target {
        named.genes = genes.orders.target.iter().map(|gene| gene.name.clone()).collect();
    }

    let graph = BreakpointGraph::new(permutation);
    let (labels, breakpoints) = (&genes.labels(&graph)[..], graph.breakpoints());
    let cycles = &found.decomposition.cycles[..];
    let kind = if permutation.is_signed() { "signed gene" } else { "unsigned gene" };
    let facts =
        [(permutation.genes().len(), kind), (breakpoints, "breakpoint"), (cycles.len(), "cycle")];
    let facts = facts.map(|(number, noun)| count(number, noun)).join(", ");
    let mut summary = Summary::new("operations", labels.len(), 2 * breakpoints);
    summary.row("input", &facts);
    summary.list("sequence", named.operations.iter().map(describe));

    let caption = format!("{facts}; {}, {}", count(found.objective, "operation"), found.status);
    let heading = [&*report.instance, &*caption];
    let svg: Writer<'_> =
        &|out| BreakpointDrawing { labels, breakpoints, cycles, heading }.write_svg(out);
    run.finish(&report, &summary, &[("svg", Some(svg))])
}

fn stored(operation: &Operation) -> Result<SortOperation> {
    Ok(match *operation {
        Operation::Reversal { i, j } => SortOperation::Reversal { i, j },
        Operation::Transposition { i, j, k } => SortOperation::Transposition { i, j, k },
        Operation::Dcj { cut } => SortOperation::Dcj { cut },
        other => bail!("a report cannot hold {other:?}"),
    })
}

fn describe(operation: &SortOperation) -> String {
    match *operation {
        SortOperation::Reversal { i, j } => format!("reverse positions {i} to {j}"),
        SortOperation::Transposition { i, j, k } => {
            format!("swap positions {i} to {} with {j} to {}", j - 1, k - 1)
        }
        SortOperation::Dcj { cut: [[a, b], [c, d]] } => {
            format!("cut ({a} {b}) and ({c} {d}), join ({a} {d}) and ({c} {b})")
        }
        other => format!("{other:?}"),
    }
}
