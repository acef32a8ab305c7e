//! The checker, which replays a sequence. It shares no logic with the solvers.

use std::collections::HashSet;

use crate::{Model, Operation, Permutation, Sign};

/// Why a sequence does not sort a permutation. Operations count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The model does not have this operation.
    #[error("operation {0} is of a kind that is not allowed")]
    NotAllowed(usize),
    /// This operation's positions are out of order or out of range.
    #[error("the positions of operation {0} do not fit the permutation")]
    BadPositions(usize),
    /// This operation does not cut two different adjacencies of the genome as it then is.
    #[error("operation {0} cuts an adjacency that is not there")]
    NoSuchAdjacency(usize),
    /// Double cut and join on an unsigned permutation needs one sign for each gene.
    #[error("there is not one sign for each gene")]
    BadSigns,
    /// The genes are not in order at the end.
    #[error("the operations do not sort the permutation")]
    NotSorted,
}

/// Checks that the operations sort the permutation, and returns their number. `signs` gives the
/// strand at each position, and is read only for double cut and join on an unsigned permutation.
/// Takes O(n) time for each operation.
pub fn check(
    permutation: &Permutation,
    model: Model,
    operations: &[Operation],
    signs: &[Sign],
) -> Result<usize, CheckError> {
    let mut genes = permutation.genes().to_vec();
    let is_sorted = if model != Model::Dcj {
        replay(&mut genes, model, operations)?;
        let sign_matters = permutation.is_signed();
        genes.iter().zip(1..).all(|(&gene, place)| gene == place || !sign_matters && gene == -place)
    } else {
        if !permutation.is_signed() {
            if signs.len() != genes.len() {
                return Err(CheckError::BadSigns);
            }
            let negative = genes.iter_mut().zip(signs).filter(|(_, sign)| **sign == Sign::Minus);
            negative.for_each(|(gene, _)| *gene = -*gene);
        }
        cut_and_join(&genes, operations)?
    };
    if is_sorted { Ok(operations.len()) } else { Err(CheckError::NotSorted) }
}

fn replay(genes: &mut [i32], model: Model, operations: &[Operation]) -> Result<(), CheckError> {
    for (&operation, number) in operations.iter().zip(1..) {
        match operation {
            Operation::Reversal { i, j } if 1 <= i && i <= j && j <= genes.len() => {
                genes[i - 1..j].iter_mut().for_each(|gene| *gene = -*gene);
                genes[i - 1..j].reverse();
            }
            Operation::Dcj { .. } => return Err(CheckError::NotAllowed(number)),
            Operation::Transposition { .. } if model == Model::Reversal => {
                return Err(CheckError::NotAllowed(number));
            }
            Operation::Transposition { i, j, k }
                if 1 <= i && i < j && j < k && k <= genes.len() + 1 =>
            {
                genes[i - 1..k - 1].rotate_right(k - j);
            }
            _ => return Err(CheckError::BadPositions(number)),
        }
    }
    Ok(())
}

/// Whether the operations leave the adjacencies of the sorted genome.
fn cut_and_join(genes: &[i32], operations: &[Operation]) -> Result<bool, CheckError> {
    // Gene 0 has only one end that can be joined, so it needs no sign.
    let key = |a: i32, b: i32| (i64::from(a), i64::from(b)).max((-i64::from(b), -i64::from(a)));
    let last = genes.len() as i32;
    let capped: Vec<i32> = [0].into_iter().chain(genes.iter().copied()).chain([last + 1]).collect();
    let mut adjacencies: HashSet<_> = capped.windows(2).map(|pair| key(pair[0], pair[1])).collect();
    for (&operation, number) in operations.iter().zip(1..) {
        let Operation::Dcj { cut: [[a, b], [c, d]] } = operation else {
            return Err(CheckError::NotAllowed(number));
        };
        if !adjacencies.remove(&key(a, b)) || !adjacencies.remove(&key(c, d)) {
            return Err(CheckError::NoSuchAdjacency(number));
        }
        adjacencies.extend([key(a, d), key(c, b)]);
    }
    Ok((0..=last).all(|gene| adjacencies.contains(&key(gene, gene + 1))))
}
