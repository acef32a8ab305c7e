//! Dominating cycle reports.

use anyhow::{Result, anyhow, ensure};
use dcp::CheckError;
use formats::TourSolution;
use formats::report::Report;
use graph_core::{Status, VertexId};

use super::Args;
use super::claims::{Claim, Findings, Sense, Verdict, claim, vertex};
use super::fresh::test_bound;
use crate::commands::dcp::Instance;
use crate::summary::count;

pub(super) fn verify(
    args: &Args,
    mut report: Report<TourSolution>,
    findings: &mut Findings,
) -> Result<Verdict> {
    let instance = Instance::read(&args.file, &mut report.options)?;
    Ok(judge(args, &instance, &report, findings))
}

fn judge(
    args: &Args,
    instance: &Instance,
    report: &Report<TourSolution>,
    findings: &mut Findings,
) -> Verdict {
    let Instance { sites, covering, options, customers, uncovered, .. } = instance;
    let (solution, objective, bound) = match claim(report, sites.scale, Sense::Minimise, findings)?
    {
        Claim::Solution { solution, objective, bound } => (solution, objective, bound),
        Claim::Witness(witness) => {
            let is_true = report.status == Status::Infeasible
                && !uncovered.is_empty()
                && witness.vertices == *uncovered;
            ensure!(is_true, "the witness does not name the customers that no tour can cover");
            findings.checked(format!("no tour can cover {}", count(uncovered.len(), "customer")));
            return Ok(());
        }
        Claim::Nothing => return Ok(()),
    };
    let misses = |customer: &String| anyhow!("the tour does not cover {customer:?}");
    uncovered.first().map_or(Ok(()), |customer| Err(misses(customer)))?;
    let tour: Vec<VertexId> =
        solution.tour.iter().map(|name| vertex(&sites.ids, name)).collect::<Result<_>>()?;
    let length = dcp::check(covering, options, &tour).map_err(|fault| match fault {
        CheckError::Uncovered(customer) => misses(&customers.keys()[customer]),
        CheckError::Repeated(vertex) => {
            anyhow!("the tour visits {:?} twice", sites.ids.key(vertex))
        }
        other => other.into(),
    })?;
    let root = options
        .root
        .map_or("has no root".into(), |root| format!("starts at {:?}", sites.ids.key(root)));
    findings.checked(format!("the tour {root}, and covers {}", count(customers.len(), "customer")));
    ensure!(
        length == objective,
        "the tour is {} long, which is not the objective",
        sites.scale.amount(length)
    );
    findings.checked(format!("the tour is {} long", sites.scale.amount(length)));
    test_bound(bound, (Sense::Minimise, sites.scale), args.time_limit, findings, |limits| {
        let fresh = dcp::solve(covering, &options.clone().with_limits(limits))?;
        Ok((dcp::check(covering, options, &fresh.tour)?, fresh.bound.unwrap_or(0)))
    })
}
