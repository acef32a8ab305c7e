//! Euler walks.

use crate::{Buckets, Graph, LinkId, Step, VertexId};

/// How often a walk travels one link in each direction. One of these per link is an Eulerian
/// multigraph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Repeats {
    /// Passes from tail to head.
    pub forward: u32,
    /// Passes from head to tail.
    pub backward: u32,
}

impl Repeats {
    /// Passes in either direction.
    pub fn total(self) -> u64 {
        u64::from(self.forward) + u64::from(self.backward)
    }
}

/// Why no walk makes exactly the passes asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EulerError {
    /// A walk would get stuck at this vertex.
    #[error("the passes into and out of vertex {0} do not balance")]
    Unbalanced(VertexId),
    /// The walk from the start never meets this link.
    #[error("link {0} is not connected to the start")]
    Unreachable(LinkId),
}

/// A walk from `start` that travels each link as often in each direction as `repeats` says, by
/// Hierholzer's method in linear time. It is closed if every vertex is balanced.
///
/// For an undirected multigraph, [`Repeats::orient`] chooses the directions.
///
/// # Panics
/// If `repeats` does not have one entry per link, or `start` is not a vertex.
pub fn euler_walk(
    graph: &Graph,
    repeats: &[Repeats],
    start: VertexId,
) -> Result<Vec<Step>, EulerError> {
    assert_eq!(repeats.len(), graph.link_count(), "one entry per link");
    let exits = graph.links_with_ids().zip(repeats).flat_map(|((id, link), repeats)| {
        let forward = (link.from.index(), (id, link.to, repeats.forward));
        let backward = (link.to.index(), (id, link.from, repeats.backward));
        [forward, backward].into_iter().filter(|(_, exit)| exit.2 > 0)
    });
    let exits = Buckets::new(graph.vertex_count(), exits);
    // Per vertex: the exit in use, and the passes already made by it.
    let mut cursors = vec![(0u32, 0u32); graph.vertex_count()];
    let length = repeats.iter().map(|repeats| repeats.total()).sum::<u64>() as usize;

    // The trail being extended grows from the front of `walk`, the finished part from the back.
    let mut walk = vec![Step { link: LinkId::default(), from: start, to: start }; length];
    let (mut trail, mut finished) = (0, length);
    let mut vertex = start;
    loop {
        let (exit, passes) = &mut cursors[vertex.index()];
        if let Some(&(link, to, count)) = exits.get(vertex.index()).get(*exit as usize) {
            (*exit, *passes) =
                if *passes + 1 == count { (*exit + 1, 0) } else { (*exit, *passes + 1) };
            walk[trail] = Step { link, from: vertex, to };
            trail += 1;
            vertex = to;
        } else if trail == 0 {
            break;
        } else if finished < length && walk[finished].from != vertex {
            return Err(EulerError::Unbalanced(vertex));
        } else {
            (trail, finished) = (trail - 1, finished - 1);
            walk[finished] = walk[trail];
            vertex = walk[finished].from;
        }
    }
    let unused = |(vertex, &(exit, _)): (usize, &(u32, u32))| exits.get(vertex).get(exit as usize);
    match cursors.iter().enumerate().find_map(unused) {
        Some(&(link, ..)) => Err(EulerError::Unreachable(link)),
        None => Ok(walk),
    }
}

impl Repeats {
    /// Gives a direction to each of `copies[link]` undirected passes, in linear time, so that every
    /// vertex of even degree is balanced. Each other vertex is off by one, and `start`, if it is
    /// one of those, is left once more than it is entered.
    ///
    /// # Panics
    /// If `copies` does not have one entry per link, or `start` is not a vertex.
    pub fn orient(graph: &Graph, copies: &[u32], start: VertexId) -> Vec<Self> {
        assert_eq!(copies.len(), graph.link_count(), "one entry per link");
        // Two copies go there and back, which leaves at most one to orient.
        let mut repeats: Vec<Self> =
            copies.iter().map(|count| Self { forward: count / 2, backward: count / 2 }).collect();
        let mut waiting: Vec<bool> = copies.iter().map(|count| count % 2 == 1).collect();
        let ends =
            graph.links_with_ids().filter(|(id, _)| waiting[id.index()]).flat_map(|(id, link)| {
                [
                    (link.from.index(), (id, link.to, true)),
                    (link.to.index(), (id, link.from, false)),
                ]
            });
        let ends = Buckets::new(graph.vertex_count(), ends);
        let mut odd: Vec<bool> =
            (0..ends.key_count()).map(|v| ends.get(v).len() % 2 == 1).collect();
        let mut cursors = vec![0u32; graph.vertex_count()];
        let mut follow_trail = |mut vertex: usize| {
            while let Some(&(id, next, forward)) = ends.get(vertex).get(cursors[vertex] as usize) {
                cursors[vertex] += 1;
                if std::mem::take(&mut waiting[id.index()]) {
                    let entry = &mut repeats[id.index()];
                    *(if forward { &mut entry.forward } else { &mut entry.backward }) += 1;
                    vertex = next.index();
                }
            }
            vertex
        };
        for vertex in std::iter::once(start.index()).chain(0..odd.len()) {
            if std::mem::take(&mut odd[vertex]) {
                odd[follow_trail(vertex)] = false;
            }
        }
        for vertex in 0..odd.len() {
            follow_trail(vertex);
        }
        repeats
    }
}
