//! The methods of P. O. Pinheiro's thesis on maximum cycle decomposition (2021), chapters 3 and 4.
//!
//! [`Method`] names them. They work on the graph as given, with no reductions. Three things differ
//! from the thesis:
//!
//! - Branch and price branches on which edges follow each other at a vertex. The thesis fixes
//!   cycles to 0, which makes its pricing exponential in the depth of the tree.
//! - Lin and Jiang's packing of short cycles is only cited there. Ours is greedy, and has no
//!   approximation guarantee.
//! - The thesis gives its tabu search no end. Ours stops after |V| moves without a gain.

mod greedy;
mod short_cycles;
mod tabu;

use foldhash::{HashSet, HashSetExt};
use graph_core::{Clock, Cost, Limits, Progress, Step};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use self::greedy::{Choice, greedy};
use crate::engine::master::{Columns, branch_and_price};
use crate::engine::net::{canonical, ends_of};
use crate::engine::peel::complete;
use crate::engine::{self, Circuit, Found, Net, quick_bound};
use crate::solve::balanced_net;
use crate::{Error, Instance, Method, Options, Solution, check};

const NEEDS_COLOURS: Error = Error::Unsupported("the tabu search needs a two-coloured graph");

/// The thesis's tabu search, from a decomposition of a two-coloured graph.
#[doc(hidden)]
pub fn tabu_search(
    instance: &Instance,
    start: &[Vec<Step>],
    limits: &Limits,
) -> Result<Solution, Error> {
    let clock = limits.start();
    let net = balanced_net(instance)?;
    if !net.is_alternating() {
        return Err(NEEDS_COLOURS);
    }
    check(instance, start).map_err(Error::BadStart)?;
    let dart = |step: &Step| {
        2 * step.link.index() + usize::from(instance.graph().link(step.link).from != step.from)
    };
    let start = start.iter().map(|cycle| cycle.iter().map(dart).collect()).collect();
    let bound = quick_bound(&net, &clock);
    let circuits = tabu::search(&net, start, &mut ChaCha8Rng::seed_from_u64(limits.seed()), &clock);
    Ok(Solution::new(instance, circuits, bound, Method::Tabu.as_str()))
}

pub(crate) fn solve(net: &Net, options: &Options, clock: &Clock) -> Result<Found, Error> {
    let method = options.method;
    if method == Method::Tabu && !net.is_alternating() {
        return Err(NEEDS_COLOURS);
    }
    let mut found = Found { circuits: Vec::new(), bound: quick_bound(net, &share(clock, 0.25)) };
    match method {
        Method::ShortCycles => {
            found.circuits = short_cycles::walk_the_rest(net, short_cycles::pack(net, clock));
        }
        Method::ColdBranchAndPrice => {
            found.circuits = complete(net, &[]);
            branch_and_price(net, Vec::new(), Columns::Priced, &mut found, None, clock);
        }
        Method::IlpHeuristic => drop(ilp_heuristic(net, options, &mut found, clock)),
        Method::BranchAndPrice => {
            let walks = ilp_heuristic(net, options, &mut found, &share(clock, 0.5));
            branch_and_price(net, walks, Columns::Priced, &mut found, None, clock);
        }
        _ => greedy_runs(net, options, &mut found, clock, |_| {}),
    }
    Ok(found)
}

/// A clock for one phase, with this share of the time that is left.
fn share(clock: &Clock, share: f64) -> Clock {
    match clock.remaining() {
        Some(_) => clock.share(share).start(),
        None => clock.clone(),
    }
}

fn greedy_runs(
    net: &Net,
    options: &Options,
    found: &mut Found,
    clock: &Clock,
    mut each: impl FnMut(&[Circuit]),
) {
    let (choice, runs) = match options.method {
        Method::First => (Choice::First, 1),
        Method::All => (Choice::All, 1),
        Method::Random => (Choice::Random, 1),
        _ => (Choice::Random, options.runs.max(1)),
    };
    let with_tabu = net.is_alternating()
        && matches!(options.method, Method::Tabu | Method::IlpHeuristic | Method::BranchAndPrice);
    let seed = if options.short_cycles_first { short_cycles::pack(net, clock) } else { Vec::new() };
    let mut rng = ChaCha8Rng::seed_from_u64(options.limits.seed());
    for run in 0..runs {
        let mut circuits = greedy(net, seed.clone(), choice, &mut rng, clock);
        if with_tabu && circuits.len() < found.bound {
            circuits = tabu::search(net, circuits, &mut rng, clock);
        }
        each(&circuits);
        found.offer(circuits);
        let (objective, bound) = (found.circuits.len() as Cost, found.bound as Cost);
        clock.report(Progress::new("greedy", run as u64).with_values(Some(objective), Some(bound)));
        if found.is_proved() || clock.should_stop() {
            break;
        }
    }
}

/// Returns the circuits that the greedy runs met.
fn ilp_heuristic(net: &Net, options: &Options, found: &mut Found, clock: &Clock) -> Vec<Circuit> {
    let (mut known, mut walks) = (HashSet::new(), Vec::new());
    greedy_runs(net, options, found, &share(clock, 0.5), |circuits| {
        let spellings = circuits.iter().cloned().map(canonical);
        walks.extend(spellings.filter(|circuit| known.insert(circuit.clone())));
    });
    // This search's bound holds for the given circuits only, so it is kept apart.
    let mut packing = Found { circuits: found.circuits.clone(), bound: found.bound };
    branch_and_price(net, walks.clone(), Columns::Given, &mut packing, None, &share(clock, 0.9));

    let ends = ends_of(net.left_by(&packing.circuits));
    let rest = engine::solve(&net.on_ends(&ends), &clock.nested().start()).circuits;
    packing.circuits.extend(rest.iter().map(|part| part.iter().map(|&dart| ends[dart]).collect()));
    found.offer(packing.circuits);
    walks
}
