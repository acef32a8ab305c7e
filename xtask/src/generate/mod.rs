//! Seeded benchmark graphs. They use integer arithmetic alone, to be the same on every platform.

pub(crate) mod graphs;
pub(crate) mod networks;
pub(crate) mod routes;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// The seed of every generated instance and every solve.
pub(crate) const SEED: u64 = 1;

pub(crate) fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(SEED)
}
