//! Our routes beside PyVRP's, at the same time limits.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use formats::{ReadOptions, RouteList, Text};
use graph_core::Cost;
use lagrange_vrp::{CheckError, Method};

use super::Arguments;
use crate::generate::SEED;
use crate::sheet::{Sheet, optional, row};
use crate::tables::mean;
use crate::tables::vrp::cases::{Case, Group, SET};
use crate::workspace;

const PYVRP: &str = "0.14.1";

fn output(command: &mut Command) -> Result<Vec<u8>> {
    let program = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot run {program}"))?;
    ensure!(
        output.status.success(),
        "{program} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(output.stdout)
}

/// A Python of its own, with PyVRP installed from PyPI.
fn python() -> Result<PathBuf> {
    let home = workspace::scratch("peers").join("python");
    let python = home.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if !python.exists() {
        output(Command::new("python3").args(["-m", "venv"]).arg(&home))?;
    }
    output(Command::new(&python).args([
        "-m",
        "pip",
        "install",
        "--quiet",
        &format!("pyvrp=={PYVRP}"),
    ]))?;
    Ok(python)
}

/// The cost of PyVRP's routes by our checker, unless it ends with a vehicle overloaded.
fn peer(python: &Path, case: &Case, seconds: f64) -> Result<Option<Cost>> {
    let folder = tempfile::tempdir()?;
    let (script, file) =
        (workspace::root().join("xtask/peers/pyvrp_routes.py"), folder.path().join("case.vrp"));
    std::fs::write(&file, case.text.as_str())?;
    let printed = output(
        Command::new(python).args([script, file]).args([seconds.to_string(), SEED.to_string()]),
    )?;
    let notes = &mut Vec::new();
    let text = Text::decode("PyVRP's routes", printed, &ReadOptions::default(), notes)?;
    let list = RouteList::read(&text, &case.file, notes)?;
    match lagrange_vrp::check(&case.instance, &case.options(seconds), &list.routes) {
        Err(CheckError::Overloaded(_)) => Ok(None),
        cost => Ok(Some(cost?)),
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Sheet> {
    let public = arguments.data.clone().unwrap_or_else(workspace::public_sets).join(SET);
    let public = public.is_dir().then_some(public);
    ensure!(public.is_some() || arguments.data.is_none(), "--data: the folder has no {SET}");
    let (python, cases) =
        (python().context("cannot install PyVRP")?, Group::Large.cases(public.as_deref(), true)?);
    let introduction = format!(
        "Our default method and PyVRP {PYVRP} with its defaults, one after the other on one thread, and one seed \
         each. Our time includes the bound, which PyVRP does not give. Our checker has priced the routes of both.\n\n{}",
        Group::Large.source(public.is_some(), true)
    );
    let columns = [
        "instance",
        "seconds",
        "reference",
        "Giro",
        "PyVRP",
        "Giro above %",
        "PyVRP above %",
        "Giro's bound",
    ];
    let mut sheet = Sheet::new("Vehicle routing beside PyVRP", &introduction, &columns);
    for &seconds in if arguments.full { &[10.0, 60.0][..] } else { &[2.0] } {
        let (mut pairs, mut excesses) = (Vec::new(), Vec::new());
        for case in cases.iter().filter(|case| arguments.starts(&case.name)) {
            let (ours, theirs) =
                (case.solve(Method::Auto, seconds)?, peer(&python, case, seconds)?);
            let above = [Some(ours.objective), theirs].map(|cost| case.excess(cost?));
            let [ours_above, theirs_above] =
                above.map(|it| optional(it.map(|it| format!("{it:.2}"))));
            let (reference, peer) = (optional(case.reference), optional(theirs));
            sheet.rows.push(row![
                case.name,
                seconds,
                reference,
                ours.objective,
                peer,
                ours_above,
                theirs_above,
                ours.bound
            ]);
            pairs.push(ours.objective.cmp(&theirs.unwrap_or(Cost::MAX)) as i8);
            excesses.extend(above[0].zip(above[1]));
        }
        let [cheaper, equal, dearer] =
            [-1, 0, 1].map(|order| pairs.iter().filter(|&&it| it == order).count());
        let mut line = format!(
            "At {seconds} s ours are cheaper on {cheaper}, equal on {equal} and dearer on {dearer}."
        );
        if !excesses.is_empty() {
            let (ours, theirs) =
                (mean(excesses.iter().map(|it| it.0)), mean(excesses.iter().map(|it| it.1)));
            line += &format!(
                " **Above the reference on average: Giro {ours:.2}%, PyVRP {theirs:.2}%.**"
            );
        }
        sheet.summary.push(line);
    }
    Ok(Sheet { limit: Some("as in the column `seconds`".into()), ..sheet })
}
