//! Trees of rules, as the caller writes them.

use std::ops::{BitAnd, BitOr, Not};
use std::sync::Arc;

use graph_core::Cost;

use crate::Resource;

/// What a resource is compared with: a number, or a number for each vertex from
/// [`Search::local_limit`](crate::Search::local_limit). Cloning takes constant time.
///
/// ```
/// let rule = circuits::Resource::LENGTH.at_most(circuits::Limit::from(5));
/// assert_eq!(rule, circuits::Resource::LENGTH.at_most(5));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limit(pub(crate) Scope);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Global(Cost),
    Local(Arc<[Option<Cost>]>),
}

impl From<Cost> for Limit {
    fn from(limit: Cost) -> Self {
        Self(Scope::Global(limit))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    AtMost,
    AtLeast,
    Less,
    More,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Compare(Resource, Comparison, Scope),
    All(Vec<Node>),
    Any(Vec<Node>),
    Not(Box<Node>),
    /// Stands for a tree that was too deep to keep.
    TooDeep,
}

/// A condition on resources. A [`Resource`] makes comparisons, and `&`, `|` and `!` join them, in
/// time linear in the right-hand rule. The default rule always holds.
///
/// ```
/// use circuits::{Resource, Search};
///
/// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 0), (0, 1), (1, 0)]);
/// let rule = Resource::LENGTH.equal_to(5) | !Resource::LENGTH.at_least(2);
/// assert_eq!(Search::new(&graph).require(rule).count()?.count, 1);
/// # Ok::<(), circuits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub(crate) node: Node,
    depth: usize,
}

impl Rule {
    /// The deepest nesting that a search accepts. A chain of one operator counts as one level.
    pub const MAX_DEPTH: usize = 256;

    pub(crate) fn compare(resource: Resource, comparison: Comparison, limit: Limit) -> Self {
        Self { node: Node::Compare(resource, comparison, limit.0), depth: 0 }
    }

    /// Bounding the depth here keeps every walk of the tree, and its drop, off a deep stack.
    fn nested(node: Node, depth: usize) -> Self {
        Self { node: if depth > Self::MAX_DEPTH { Node::TooDeep } else { node }, depth }
    }

    fn join(self, other: Self, is_and: bool) -> Self {
        let operands = |rule: Self| match (rule.node, is_and) {
            (Node::All(nodes), true) | (Node::Any(nodes), false) => (nodes, rule.depth),
            (node, _) => (vec![node], rule.depth + 1),
        };
        let ((mut nodes, left), (more, right)) = (operands(self), operands(other));
        nodes.extend(more);
        Self::nested(if is_and { Node::All(nodes) } else { Node::Any(nodes) }, left.max(right))
    }
}

impl Default for Rule {
    fn default() -> Self {
        Self { node: Node::All(Vec::new()), depth: 0 }
    }
}

impl BitAnd for Rule {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        if self == Self::default() { other } else { self.join(other, true) }
    }
}

impl BitOr for Rule {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.join(other, false)
    }
}

impl Not for Rule {
    type Output = Self;

    fn not(self) -> Self {
        Self::nested(Node::Not(Box::new(self.node)), self.depth + 1)
    }
}
