//! The directed postman: the repeats are a minimum-cost flow from the vertices that are entered too
//! often to those that are left too often.

use flow::Arc;
use graph_core::{Clock, Components, Cost, Graph, Repeats};

use crate::options::Ends;
use crate::solution::Passes;
use crate::{Error, balance};

pub(crate) fn solve(
    graph: &Graph,
    ends: Ends,
    components: &Components,
    clock: &Clock,
) -> Result<Passes, Error> {
    let mut repeats = vec![Repeats { forward: 1, backward: 0 }; graph.link_count()];
    let mut supplies = balance::surpluses(graph, &repeats, ends);
    let mut arcs: Vec<Arc> = graph
        .links()
        .iter()
        .map(|link| Arc::new(link.from.index(), link.to.index(), link.least_cost()))
        .collect();
    if let Ends::Open([start, end]) = ends {
        // A free start is a unit of supply that may appear wherever one is lacking, and a free end
        // the opposite. The two may also cancel, which closes the walk.
        let [source, sink] = [supplies.len(), supplies.len() + 1];
        for (vertex, &supply) in supplies.iter().enumerate() {
            arcs.extend((start.is_none() && supply < 0).then(|| Arc::new(source, vertex, 0)));
            arcs.extend((end.is_none() && supply > 0).then(|| Arc::new(vertex, sink, 0)));
        }
        arcs.push(Arc::new(source, sink, 0));
        supplies.extend([i64::from(start.is_none()), -i64::from(end.is_none())]);
    }

    let extra = match flow::solve(&supplies, &arcs, &clock.nested()) {
        Ok(solution) => {
            for (repeats, &flow) in repeats.iter_mut().zip(&solution.flows) {
                repeats.forward = u32::try_from(flow + 1).map_err(|_| Error::TooLarge)?;
            }
            solution.bound
        }
        Err(flow::Error::Stopped { bound }) => {
            balance::quickly(graph, components, &mut repeats, ends);
            bound
        }
        Err(flow::Error::TooLarge) => return Err(Error::TooLarge),
        Err(flow::Error::Overflow) => return Err(Error::Overflow),
        Err(error) => unreachable!("a walk exists, yet: {error}"),
    };
    let service: Cost = graph.links().iter().map(|link| link.least_cost()).sum();
    let bound = service.checked_add(extra.unwrap_or(0).max(0)).ok_or(Error::Overflow)?;
    Ok(Passes { repeats, bound, method: "min-cost-flow" })
}
