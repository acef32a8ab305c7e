//! The solutions in the reports of `ecd`, `acd` and `sort`.

use serde::{Deserialize, Serialize};

/// A decomposition into cycles.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CyclesSolution {
    /// The vertices of each cycle. The first is not repeated at the end.
    pub cycles: Vec<Vec<String>>,
    /// The link that leaves each of those vertices, which tells parallel links apart.
    pub links: Option<Vec<Vec<usize>>>,
}

/// The operations that a sorting may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SortModel {
    /// Double cut and join.
    Dcj,
    /// Reversals.
    Reversal,
    /// Reversals and transpositions.
    ReversalTransposition,
}

/// One step of a sorting. Positions count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "op", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SortOperation {
    /// Reverses positions `i` to `j`.
    Reversal {
        /// The first position.
        i: usize,
        /// The last position.
        j: usize,
    },
    /// Swaps positions `i` to `j − 1` with `j` to `k − 1`.
    Transposition {
        /// The start of the first block.
        i: usize,
        /// The start of the second block.
        j: usize,
        /// The position after the second block.
        k: usize,
    },
    /// Cuts the adjacencies `[a, b]` and `[c, d]`, and joins `[a, d]` and `[c, b]`.
    Dcj {
        /// Signed genes, numbered as in the target, between the caps 0 and n + 1.
        cut: [[i32; 2]; 2],
    },
}

/// A sequence that sorts a permutation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SortSolution {
    /// The operations, in order.
    pub operations: Vec<SortOperation>,
    /// For double cut and join on unsigned genes, the strand chosen at each position: 1 or −1.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub signs: Vec<i8>,
    /// The names of the genes 1 to n, if the file has two orders.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub genes: Vec<String>,
}
