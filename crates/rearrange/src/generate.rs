//! Random permutations, by the recipe of the thesis's section 4.3.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::Permutation;

/// A uniformly random unsigned permutation of n genes with all n + 1 breakpoints. `None` below
/// n = 4, where there is none, and if n is too large for a [`Permutation`].
///
/// ```
/// let permutation = rearrange::generate::without_adjacencies(20, 1).unwrap();
/// assert_eq!(rearrange::BreakpointGraph::new(&permutation).breakpoints(), 21);
/// ```
pub fn without_adjacencies(n: usize, seed: u64) -> Option<Permutation> {
    if !(4..=graph_core::MAX_ELEMENTS).contains(&n) {
        return None;
    }
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut genes: Vec<usize> = (0..n + 2).collect();
    // About one shuffle in e² has no adjacency.
    while genes.windows(2).any(|pair| pair[0].abs_diff(pair[1]) == 1) {
        genes[1..=n].shuffle(&mut rng);
    }
    Permutation::unsigned(&genes[1..=n]).ok()
}
