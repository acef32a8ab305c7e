//! Testing a bound that comes with no certificate, by solving again.

use std::time::Duration;

use anyhow::{Result, ensure};
use graph_core::{Cancel, Cost, Limits};

use super::claims::{Findings, Sense, Verdict};

/// `solve` gives the value of a checked solution, and a bound. It is stopped once its progress
/// shows a bound as strong as the report's.
pub(super) fn test_bound(
    bound: Option<Cost>,
    sense: Sense,
    time: Duration,
    findings: &mut Findings,
    solve: impl FnOnce(Limits) -> Result<(usize, usize)>,
) -> Verdict {
    let Some(bound) = bound else { return Ok(()) };
    if time.is_zero() {
        findings.unchecked("the bound: --time-limit 0 skips the fresh solve that tests it");
        return Ok(());
    }
    let cancel = Cancel::new();
    let limits = Limits::new().with_time(time).with_cancel(cancel.clone());
    let (value, proved) = solve(limits.with_progress(move |progress| {
        if progress.bound.is_some_and(|proved| !sense.is_better(proved, bound)) {
            cancel.cancel();
        }
    }))?;
    ensure!(
        !sense.is_better(value as Cost, bound),
        "the bound is false: a fresh solve reaches {value}"
    );
    if sense.is_better(proved as Cost, bound) {
        findings.unchecked(format!(
            "the bound {bound}: a fresh solve proves only {proved}; --time-limit gives it longer"
        ));
    } else {
        findings.checked("a fresh solve reaches the bound");
        findings.unchecked("the bound apart from the solver: the report has no certificate for it");
    }
    Ok(())
}
