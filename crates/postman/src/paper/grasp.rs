//! The paper's *PCC-GRASPMisto*.

use graph_core::{Cost, Repeats};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::improve;
use super::record::{Halt, Record};
use super::relaxation::{Fixing, Relaxation, Way};

/// The paper leaves the number of descents to the user.
const DESCENTS: usize = 10;
/// The paper's α: the share of the triangular edges, from the dearest, among which one is drawn.
const CANDIDATE_PERCENT: usize = 20;

/// Descends from the solved `root` several times, in `work`, and returns the fixings of the descent
/// that led to the best walk.
pub(super) fn run<'a>(
    root: &Relaxation<'a>,
    work: &mut Relaxation<'a>,
    record: &mut Record,
) -> Result<Vec<Fixing>, Halt> {
    record.phase = "grasp";
    let mut rng = ChaCha8Rng::seed_from_u64(record.clock.limits().seed());
    let mut best: Option<(Cost, Vec<Fixing>, Vec<Repeats>)> = None;
    for _ in 0..DESCENTS {
        if record.is_proved() {
            return Ok(Vec::new());
        }
        work.clone_from(root);
        let descent = descend(work, &mut rng, record)?;
        let walk = work.repeats().to_vec();
        let cost = improve::generic(work, &walk, record)?;
        if best.as_ref().is_none_or(|best| cost < best.0) {
            best = Some((cost, descent, work.repeats().to_vec()));
        }
    }
    let (_, descent, walk) = best.expect("there is at least one descent");
    improve::pearn_chou(work, &walk, record)?;
    Ok(descent)
}

/// Gives random directions to dear triangular edges until the circulation is a walk.
fn descend(
    work: &mut Relaxation,
    rng: &mut ChaCha8Rng,
    record: &mut Record,
) -> Result<Vec<Fixing>, Halt> {
    let mut fixings = Vec::new();
    loop {
        let candidates = (work.triangular_count() * CANDIDATE_PERCENT).div_ceil(100).max(1);
        let Some(edge) = work.triangular(rng.random_range(0..candidates)) else {
            return Ok(fixings);
        };
        let way = if rng.random() { Way::Forward } else { Way::Backward };
        work.fix(edge, Some(way));
        fixings.push((edge, way));
        let cost = work.solve(record)?;
        if work.triangular_count() == 0 {
            record.offer(cost, work.repeats());
        }
    }
}
