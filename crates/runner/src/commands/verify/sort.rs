//! Reports of `sort`: the operations are replayed, and a fresh solve tests the bound.

use anyhow::{Context, Result, bail, ensure};
use formats::Scale;
use formats::cycles::{SortOperation, SortSolution};
use formats::report::Report;
use graph_core::Cost;
use rearrange::{Operation, Options, Permutation, Sign, check};

use super::Args;
use super::claims::{Claim, Findings, Sense, Verdict, claim};
use super::fresh::test_bound;
use crate::commands::sort::{model, read};
use crate::summary::count;

pub(super) fn verify(
    args: &Args,
    report: &Report<SortSolution>,
    findings: &mut Findings,
) -> Result<Verdict> {
    Ok(judge(args, &read(&args.file, &report.options)?.permutation, report, findings))
}

fn judge(
    args: &Args,
    permutation: &Permutation,
    report: &Report<SortSolution>,
    findings: &mut Findings,
) -> Verdict {
    let (solution, objective, bound) =
        match claim(report, Scale::default(), Sense::Minimise, findings)? {
            Claim::Solution { solution, objective, bound } => (solution, objective, bound),
            Claim::Witness(_) => bail!("every permutation can be sorted"),
            Claim::Nothing => return Ok(()),
        };
    let model =
        model(report.options.ops.context("the options do not say which \"ops\" are allowed")?)?;
    let operations = solution.operations.iter().map(|operation| match *operation {
        SortOperation::Reversal { i, j } => Ok(Operation::Reversal { i, j }),
        SortOperation::Transposition { i, j, k } => Ok(Operation::Transposition { i, j, k }),
        SortOperation::Dcj { cut } => Ok(Operation::Dcj { cut }),
        other => bail!("there is no checker for {other:?}"),
    });
    let operations: Vec<_> = operations.collect::<Result<_>>()?;
    let signs = solution.signs.iter().map(|&sign| if sign < 0 { Sign::Minus } else { Sign::Plus });
    let number = check(permutation, model, &operations, &Vec::from_iter(signs))?;
    ensure!(number as Cost == objective, "{} is not the objective", count(number, "operation"));
    findings.checked(format!("replaying {} sorts the genes", count(number, "operation")));
    test_bound(bound, (Sense::Minimise, Scale::default()), args.time_limit, findings, |limits| {
        let fresh = rearrange::solve(permutation, model, &Options::new().with_limits(limits));
        Ok((
            check(permutation, model, &fresh.operations, &fresh.signs)? as Cost,
            fresh.bound as Cost,
        ))
    })
}
