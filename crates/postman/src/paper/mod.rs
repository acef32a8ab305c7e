//! The mixed postman methods of Negreiros Gomes et al., "O problema do carteiro chinês, algoritmos
//! exatos e um ambiente MVI para análise de suas instâncias: sistema XNÊS" (2009).
//!
//! They are here so that the paper's tables can be made again; [`Method::Auto`] is far stronger.
//! Each edge becomes a *pseudo-branch* in a minimum-cost circulation, which the out-of-kilter method
//! solves. The circulation may pay for an edge without crossing it, a *triangular flow*, and the
//! methods give such edges a direction until none is left.
//!
//! | Method | What it does | When it ends |
//! |---|---|---|
//! | [`Method::Sherafat`] | Tries both directions, depth first | With a proof |
//! | [`Method::Grasp`] | Picks directions at random, then improves them | After ten descents |
//! | [`Method::Hybrid`] | The GRASP, then the search from its best descent | With a proof, or within one cheapest link of the first bound |
//!
//! They take any start and end, but no link that is optional or dearer one way than the other.
//!
//! ```
//! use graph_core::{Graph, Link, VertexId};
//! use postman::{Method, Options};
//!
//! // A one-way triangle with a dead end, which the relaxation pays for only once.
//! let [a, b, c, d] = [0, 1, 2, 3].map(VertexId::new);
//! let links = [Link::arc(a, b, 1), Link::arc(b, c, 2), Link::arc(c, a, 3), Link::edge(c, d, 4)];
//! let graph: Graph = links.into_iter().collect();
//! let solution = postman::solve(&graph, &Options::new().with_method(Method::Sherafat))?;
//! let figures = solution.figures.unwrap();
//! assert_eq!((figures.first_bound, solution.bound, solution.objective), (Some(10), 14, 14));
//! # Ok::<(), postman::Error>(())
//! ```

mod eulerian;
mod figures;
mod grasp;
mod improve;
mod record;
mod relaxation;
mod sherafat;

use graph_core::{Clock, Components, Graph, Link, Repeats, VertexId};

pub use self::eulerian::{NotEulerian, orient_eulerian};
pub use self::figures::Figures;
use self::record::{Halt, Record};
use self::relaxation::Relaxation;
use crate::options::Ends;
use crate::solution::Passes;
use crate::{Error, Method, balance};

/// Runs one of the paper's three methods on a graph that has a walk.
pub(crate) fn solve(
    graph: &Graph,
    ends: Ends,
    components: &Components,
    method: Method,
    clock: &Clock,
) -> Result<(Passes, Figures), Error> {
    if graph.links().iter().any(|link| !link.required) {
        return Err(Error::Unsupported("the paper's methods do not take optional links"));
    }
    let is_windy = |link: &Link| link.reverse_cost.is_some_and(|reverse| reverse != link.cost);
    if graph.links().iter().any(|link| is_windy(link) && !link.is_loop()) {
        return Err(Error::Unsupported(
            "the paper's methods do not take links that cost more one way than the other",
        ));
    }

    let mut record = Record::new(graph, clock);
    let mut relaxation = Relaxation::new(graph, ends)?;
    if let Err(Halt::Failed(error)) = run(method, &mut relaxation, &mut record) {
        return Err(error);
    }
    if record.objective().is_none() {
        let mut repeats = orient_remaining(graph, relaxation.repeats());
        balance::quickly(graph, components, &mut repeats, ends);
        record.offer(cost_of(graph, &repeats)?, &repeats);
    }
    Ok(record.finish(match method {
        Method::Sherafat => "sherafat",
        Method::Grasp => "grasp",
        _ => "hybrid",
    }))
}

fn run(method: Method, relaxation: &mut Relaxation, record: &mut Record) -> Result<(), Halt> {
    let first_bound = relaxation.solve_root(record)?;
    record.figures.first_bound = Some(first_bound);
    record.figures.triangular_flows = Some(relaxation.triangular_count());
    if relaxation.triangular_count() == 0 {
        record.offer(first_bound, relaxation.repeats());
        if method == Method::Sherafat {
            return Ok(());
        }
    }
    if method == Method::Sherafat {
        return sherafat::search(relaxation, record, None);
    }

    let root = relaxation.clone();
    let descent = grasp::run(&root, relaxation, record);
    record.figures.grasp_objective = record.objective();
    record.figures.grasp_time = Some(record.clock.elapsed());
    let descent = descent?;
    if method == Method::Grasp {
        return Ok(());
    }
    relaxation.clone_from(&root);
    sherafat::search(relaxation, record, Some(sherafat::Hybrid { descent, improver: root }))
}

/// The passes with one more on each link that has none, directed along trails so that as few
/// vertices as possible lose their balance. The paper calls this *OrientandoCompletamente*.
fn orient_remaining(graph: &Graph, repeats: &[Repeats]) -> Vec<Repeats> {
    let copies: Vec<u32> = repeats.iter().map(|passes| u32::from(passes.total() == 0)).collect();
    if !copies.contains(&1) {
        return repeats.to_vec();
    }
    let trails = Repeats::orient(graph, &copies, VertexId::new(0));
    repeats.iter().zip(trails).map(|(&old, new)| if old.total() == 0 { new } else { old }).collect()
}

fn cost_of(graph: &Graph, repeats: &[Repeats]) -> Result<graph_core::Cost, Error> {
    let costs = graph.links().iter().zip(repeats);
    let total: i128 =
        costs.map(|(link, it)| i128::from(link.least_cost()) * it.total() as i128).sum();
    total.try_into().map_err(|_| Error::Overflow)
}
