//! What every report claims, and the record of what was checked.

use std::io::{self, Write};

use anyhow::{Context, Result, bail, ensure};
use formats::report::{Report, Witness};
use formats::{Amount, Scale};
use graph_core::{Cost, Ids, Status, VertexId, gap};

/// `Ok` if nothing false was found, and otherwise what is false.
pub(super) type Verdict = Result<()>;

#[derive(Default)]
pub(super) struct Findings {
    checked: Vec<String>,
    unchecked: Vec<String>,
}

impl Findings {
    pub(super) fn checked(&mut self, what: impl Into<String>) {
        self.checked.push(what.into());
    }

    pub(super) fn unchecked(&mut self, what: impl Into<String>) {
        self.unchecked.push(what.into());
    }

    pub(super) fn write(&self, out: &mut dyn Write, verdict: &Verdict) -> io::Result<()> {
        self.checked.iter().try_for_each(|what| writeln!(out, "checked     {what}"))?;
        self.unchecked.iter().try_for_each(|what| writeln!(out, "not checked {what}"))?;
        match verdict {
            Ok(()) if self.unchecked.is_empty() => {
                writeln!(out, "valid       every claim is proved")
            }
            Ok(()) => writeln!(out, "valid       as far as it was checked"),
            Err(fault) => writeln!(out, "rejected    {fault:#}"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sense {
    Minimise,
    Maximise,
}

impl Sense {
    pub(super) fn is_better(self, value: Cost, than: Cost) -> bool {
        if self == Self::Minimise { value < than } else { value > than }
    }
}

/// A report's claim, with values in the solver's units.
pub(super) enum Claim<'a, S> {
    Solution { solution: &'a S, objective: Cost, bound: Option<Cost> },
    Witness(&'a Witness),
    Nothing,
}

/// Checks that a report's status, values and parts agree with each other.
pub(super) fn claim<'a, S>(
    report: &'a Report<S>,
    scale: Scale,
    sense: Sense,
    findings: &mut Findings,
) -> Result<Claim<'a, S>> {
    let rounding = scale.is_rounded().then_some(scale.decimals());
    ensure!(
        report.options.rounded_to_decimals == rounding,
        "the report's rounding of costs is not this file's"
    );
    let status = report.status;
    if !matches!(status, Status::Optimal | Status::Feasible) {
        ensure!(
            report.solution.is_none() && report.objective.is_none() && report.gap.is_none(),
            "the status is {status}, but the report has a solution, an objective or a gap"
        );
        return match &report.witness {
            Some(_) if report.bound.is_some() => bail!("the report has both a witness and a bound"),
            Some(witness) => Ok(Claim::Witness(witness)),
            None if status == Status::Infeasible => {
                bail!("infeasibility is claimed with no witness")
            }
            None => {
                findings.unchecked("any bound: the report has no solution and no proof");
                Ok(Claim::Nothing)
            }
        };
    }
    let (Some(solution), Some(objective), None) =
        (&report.solution, report.objective, &report.witness)
    else {
        bail!("the status {status} needs a solution and an objective, and no witness");
    };
    let objective = units(scale, objective, "objective")?;
    let bound = report.bound.map(|bound| units(scale, bound, "bound")).transpose()?;
    ensure!(
        !bound.is_some_and(|bound| sense.is_better(objective, bound)),
        "the objective is better than the bound allows"
    );
    ensure!(
        status != Status::Optimal || bound == Some(objective),
        "the status is optimal, but the bound does not meet the objective"
    );
    let true_gap = bound.and_then(|bound| gap(objective, bound));
    let is_true =
        |stated: f64| true_gap.is_some_and(|gap| (gap - stated).abs() <= 1e-9 * (1.0 + gap));
    ensure!(report.gap.is_none_or(is_true), "the gap is not that of the objective and the bound");
    findings.checked(format!("the status ({status}), objective, bound and gap agree"));
    Ok(Claim::Solution { solution, objective, bound })
}

pub(super) fn units(scale: Scale, amount: Amount, what: &str) -> Result<Cost> {
    scale.cost(amount).with_context(|| format!("the {what} {amount} cannot come from these costs"))
}

pub(super) fn vertex(ids: &Ids, name: &str) -> Result<VertexId> {
    ids.get(name).with_context(|| format!("there is no vertex {name:?}"))
}

pub(super) fn vertices(ids: &Ids, names: &[String]) -> Result<Vec<usize>> {
    names.iter().map(|name| Ok(vertex(ids, name)?.index())).collect()
}

/// Puts values that are given by name into the order of the vertices.
pub(super) fn by_vertex<'a, T: Clone>(
    ids: &Ids,
    values: impl Iterator<Item = (&'a String, T)>,
    what: &str,
) -> Result<Vec<T>> {
    let mut ordered = vec![None; ids.len()];
    for (name, value) in values {
        let old = ordered[vertex(ids, name)?.index()].replace(value);
        ensure!(old.is_none(), "the vertex {name:?} has a second {what}");
    }
    let present = |(value, name): (Option<T>, _)| {
        value
            .with_context(|| format!("the vertex {name:?} has no {what}, so the bound is unproved"))
    };
    ordered.into_iter().zip(ids.keys()).map(present).collect()
}
