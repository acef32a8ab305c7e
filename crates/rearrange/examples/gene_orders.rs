//! The distance between two gene orders under each model, from plain slices.
#![allow(clippy::print_stdout)]

use rearrange::{Model, Options, Permutation};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = ["nad2", "cob", "atp6", "cox1", "nad5", "cox2"];
    let target = ["cox1", "cox2", "atp6", "nad5", "cob", "nad2"];
    let permutation = Permutation::between(&source, &target)?;

    for model in [Model::Dcj, Model::Reversal, Model::ReversalTransposition] {
        let best = rearrange::solve(&permutation, model, &Options::new());
        let steps = rearrange::check(&permutation, model, &best.operations, &best.signs)?;
        println!("{model:?}, {}: {steps} steps, {:?}", best.status, best.operations);
    }
    Ok(())
}
