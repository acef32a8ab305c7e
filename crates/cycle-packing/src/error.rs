//! Why there is no decomposition.

use graph_core::{MAX_ELEMENTS, VertexId};

use crate::CheckError;

/// Why a solve has no answer. `V` names a vertex.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error<V = VertexId> {
    /// No decomposition exists. These are all the vertices that prevent one.
    #[error("there is no decomposition: the edges cannot be paired off at {} vertices", .0.len())]
    Infeasible(Vec<Unbalanced<V>>),
    /// The method does not solve this kind of graph.
    #[error("{0}")]
    Unsupported(&'static str),
    /// The cycles given to start from are no decomposition.
    #[error("the start is no decomposition: {0}")]
    BadStart(CheckError),
    /// The graph is too large.
    #[error("more than {MAX_ELEMENTS} vertices or edges")]
    TooLarge,
}

/// A vertex of odd degree, or one with more edges of one colour. A loop counts twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unbalanced<V = VertexId> {
    /// The vertex.
    pub vertex: V,
    /// Its degree.
    pub degree: usize,
    /// How much of the degree is black, in the alternating problem.
    pub black: Option<usize>,
}

impl Error {
    pub(crate) fn rename<V>(self, name: impl Fn(VertexId) -> V) -> Error<V> {
        let rename = |Unbalanced { vertex, degree, black }| Unbalanced {
            vertex: name(vertex),
            degree,
            black,
        };
        match self {
            Self::Infeasible(all) => Error::Infeasible(all.into_iter().map(rename).collect()),
            Self::Unsupported(reason) => Error::Unsupported(reason),
            Self::BadStart(fault) => Error::BadStart(fault),
            Self::TooLarge => Error::TooLarge,
        }
    }
}
