//! Random Eulerian graphs, by the recipe of the thesis's section 3.3.2.

use std::cmp::Reverse;

use graph_core::DisjointSets;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Degree sequences are drawn until one has a simple graph, at most so often.
const ATTEMPTS: usize = 1000;

/// The number of edges that the thesis gives a graph of this density, in per cent.
pub fn edge_count(vertices: usize, density: usize) -> usize {
    (vertices * vertices.saturating_sub(1) / 2 * density / 100).max(vertices)
}

/// The edges of a simple connected graph with even degrees: random degrees, Hakimi's construction,
/// then exchanges of edges that join the components. It takes O(n² log n) time.
///
/// `None` if there are fewer edges than vertices, or so many that random degrees do not fit a
/// simple graph.
///
/// ```
/// let edges = cycle_packing::generate::eulerian(20, 57, 1).unwrap();
/// assert_eq!(edges.len(), 57);
/// ```
pub fn eulerian(vertices: usize, edges: usize, seed: u64) -> Option<Vec<(usize, usize)>> {
    if vertices < 3 || edges < vertices || edges / vertices > vertices / 2 {
        return None;
    }
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut graph = (0..ATTEMPTS).find_map(|_| {
        let mut degrees = vec![2; vertices];
        (vertices..edges).for_each(|_| degrees[rng.random_range(0..vertices)] += 2);
        hakimi(degrees, &mut rng)
    })?;
    connect(vertices, &mut graph);
    Some(graph)
}

fn hakimi(mut degrees: Vec<usize>, rng: &mut ChaCha8Rng) -> Option<Vec<(usize, usize)>> {
    let mut open: Vec<usize> = (0..degrees.len()).collect();
    let mut edges = Vec::new();
    loop {
        open.shuffle(rng);
        let Some(vertex) = open.pop() else { return Some(edges) };
        // The sort is stable, so the shuffle breaks its ties.
        open.sort_by_key(|&other| Reverse(degrees[other]));
        for &other in open.get(..degrees[vertex])? {
            degrees[other] -= 1;
            edges.push((vertex.min(other), vertex.max(other)));
        }
        open.retain(|&other| degrees[other] > 0);
    }
}

/// A graph with even degrees has no bridge, so each exchange joins two components and cuts none.
fn connect(vertices: usize, edges: &mut [(usize, usize)]) {
    let mut components = DisjointSets::new(vertices);
    for &(u, v) in edges.iter() {
        components.union(u, v);
    }
    for index in 1..edges.len() {
        let ((u, v), (x, y)) = (edges[0], edges[index]);
        if components.union(u, x) {
            (edges[0], edges[index]) = ((u.min(x), u.max(x)), (v.min(y), v.max(y)));
        }
    }
}
