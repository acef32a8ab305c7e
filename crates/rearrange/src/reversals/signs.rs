//! Signs for an unsigned order. Its reversal distance is the least that any signs give.

use graph_core::Clock;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Hurdles;

/// The walk takes a flip that costs one reversal once in so many times the number of free signs.
const RELUCTANCE: u32 = 2;

/// Improves the signs until their distance meets `bound`, or all that matter have been tried.
/// Returns the bound as it then stands. A random walk and the enumeration take turns.
pub(crate) fn choose_signs(best: &mut [i32], bound: usize, clock: &Clock) -> usize {
    let free = outside_long_strips(best);
    let mut hurdles = Hurdles::default();
    let mut least = hurdles.distance(best);
    let (mut walker, mut walker_distance, mut counter) = (best.to_vec(), least, best.to_vec());
    let mut rng = ChaCha8Rng::seed_from_u64(clock.limits().seed());
    for step in 1u64.. {
        if least <= bound || clock.should_stop() {
            break;
        }
        // In a Gray code, each step flips the sign named by its lowest bit.
        let Some(&place) = free.get(step.trailing_zeros() as usize) else { return least };
        counter[place] = -counter[place];
        let counted = hurdles.distance(&counter);

        let place = free[rng.random_range(0..free.len())];
        walker[place] = -walker[place];
        let walked = hurdles.distance(&walker);
        if walked <= walker_distance || rng.random_ratio(1, RELUCTANCE * free.len() as u32) {
            walker_distance = walked;
        } else {
            walker[place] = -walker[place];
        }

        for (distance, genes) in [(counted, &counter), (walker_distance, &walker)] {
            if distance < least {
                least = distance;
                best.copy_from_slice(genes);
            }
        }
    }
    bound
}

/// The positions whose signs are in question. Some optimal sorting never cuts a strip of three or
/// more consecutive genes (Hannenhalli and Pevzner, 1996), so those keep the sign of their slope.
fn outside_long_strips(genes: &[i32]) -> Vec<usize> {
    let mut is_free = vec![true; genes.len()];
    for (first, three) in genes.windows(3).enumerate() {
        if three.windows(2).all(|pair| pair[0].abs().abs_diff(pair[1].abs()) == 1) {
            is_free[first..first + 3].fill(false);
        }
    }
    (1..genes.len() - 1).filter(|&place| is_free[place]).collect()
}
