//! The operations.

/// Which operations may be used. Each costs 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// Double cut and join. Circular chromosomes may come and go on the way.
    Dcj,
    /// Reversals.
    Reversal,
    /// Reversals and transpositions.
    ReversalTransposition,
}

/// The strand of a gene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// Read from left to right.
    Plus,
    /// Read from right to left.
    Minus,
}

impl Sign {
    pub(crate) fn of(gene: i32) -> Self {
        if gene < 0 { Self::Minus } else { Self::Plus }
    }
}

/// One step of a sorting. Positions count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Reverses the genes at positions `i` to `j`, and flips their signs.
    Reversal {
        /// The first position.
        i: usize,
        /// The last position.
        j: usize,
    },
    /// Swaps the genes at positions `i` to `j − 1` with those at `j` to `k − 1`.
    Transposition {
        /// The start of the first block.
        i: usize,
        /// The start of the second block.
        j: usize,
        /// The position after the second block.
        k: usize,
    },
    /// Cuts the adjacencies `[a, b]` and `[c, d]`, and joins `[a, d]` and `[c, b]`.
    ///
    /// In the adjacency `[a, b]`, signed gene b follows a. Read on the other strand it is
    /// `[−b, −a]`. The genes 0 and n + 1 cap the chromosome.
    Dcj {
        /// The two adjacencies.
        cut: [[i32; 2]; 2],
    },
}
