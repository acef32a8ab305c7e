//! A rule tree compiled to a flat branching program.
//!
//! Negations are pushed into the comparisons, so each test says "at most" or "at least", and passing
//! a test never hurts. Given only a range for each resource, the program can therefore test the
//! favourable end, and a failure proves that no values in those ranges would pass.

use graph_core::Cost;

use crate::Error;
use crate::model::{MAX_TOTAL, Model};
use crate::rule::{Comparison, Node, Scope};

const ACCEPT: usize = usize::MAX;
const REJECT: usize = usize::MAX - 1;
/// Further from 0 than any total, or any bound on one.
pub(super) const FAR: Cost = 4 * MAX_TOTAL;

pub(super) struct Test {
    /// The resource's place among those that the rules use.
    pub(super) slot: usize,
    /// "At most" if true, and "at least" if not.
    pub(super) is_upper: bool,
    pub(super) limit: Cost,
    /// A limit for each vertex in place of `limit`, or nothing.
    pub(super) local: Box<[Cost]>,
    /// Whether the whole rule fails if this test does.
    pub(super) is_necessary: bool,
    /// Where to go on failing, and on passing.
    next: [usize; 2],
}

pub(crate) struct Program {
    pub(super) tests: Vec<Test>,
    entry: usize,
}

impl Program {
    /// Compiles the conjunction of `rules`, adding the resources that they use to `slots`.
    pub(super) fn new(
        model: &Model,
        rules: &[&Node],
        slots: &mut Vec<usize>,
    ) -> Result<Self, Error> {
        let mut compiler = Compiler { model, slots, tests: Vec::new() };
        let mut entry = ACCEPT;
        for rule in rules.iter().rev() {
            entry = compiler.emit(rule, false, true, [REJECT, entry])?;
        }
        Ok(Self { tests: compiler.tests, entry })
    }

    /// Whether the rule is no more than its necessary tests.
    pub(super) fn is_conjunction(&self) -> bool {
        let jumps = self.tests.iter().map(|test| test.next[1]);
        jumps.chain([self.entry]).all(|next| next != REJECT)
            && self.tests.iter().all(|test| test.is_necessary)
    }

    /// Whether the rule holds at `vertex` for these values.
    #[inline]
    pub(crate) fn holds(&self, vertex: u32, values: &[Cost]) -> bool {
        self.may_hold(vertex, |slot, _| values[slot])
    }

    /// Whether the rule may hold, where `extreme(slot, true)` is the least value that a resource can
    /// have and `extreme(slot, false)` the greatest.
    #[inline]
    pub(super) fn may_hold(
        &self,
        vertex: u32,
        mut extreme: impl FnMut(usize, bool) -> Cost,
    ) -> bool {
        let mut at = self.entry;
        while let Some(test) = self.tests.get(at) {
            let limit = test.local.get(vertex as usize).copied().unwrap_or(test.limit);
            let value = extreme(test.slot, test.is_upper);
            let passes = if test.is_upper { value <= limit } else { value >= limit };
            at = if passes { test.next[1] } else { test.next[0] };
        }
        at == ACCEPT
    }
}

struct Compiler<'a> {
    model: &'a Model,
    slots: &'a mut Vec<usize>,
    tests: Vec<Test>,
}

impl Compiler<'_> {
    /// Emits the tests of `node`, which go on to `next`, and gives the first of them.
    fn emit(
        &mut self,
        node: &Node,
        negated: bool,
        is_necessary: bool,
        next: [usize; 2],
    ) -> Result<usize, Error> {
        let (resource, comparison, scope) = match node {
            Node::TooDeep => return Err(Error::TooDeep),
            Node::Not(node) => return self.emit(node, !negated, is_necessary, next),
            Node::All(nodes) | Node::Any(nodes) => {
                let is_and = matches!(node, Node::All(_)) != negated;
                let (mut next, onward) = (next, usize::from(is_and));
                for node in nodes.iter().rev() {
                    next[onward] = self.emit(node, negated, is_necessary && is_and, next)?;
                }
                return Ok(next[onward]);
            }
            Node::Compare(resource, comparison, scope) => (resource.0, *comparison, scope),
        };
        let is_upper = matches!(comparison, Comparison::AtMost | Comparison::Less) != negated;
        let is_strict = matches!(comparison, Comparison::Less | Comparison::More) != negated;
        let looser = if is_upper { 1 } else { -1 };
        let inclusive = |limit: Option<Cost>| match limit {
            Some(limit) => limit.clamp(-FAR, FAR) - looser * Cost::from(is_strict),
            None if negated => -looser * FAR,
            None => looser * FAR,
        };
        let (limit, local) = match scope {
            _ if resource >= self.model.resources.len() => return Err(Error::ForeignRule),
            Scope::Global(limit) => (inclusive(Some(*limit)), Box::default()),
            Scope::Local(limits) if limits.len() == self.model.vertex_count => {
                (0, limits.iter().copied().map(inclusive).collect())
            }
            Scope::Local(_) => return Err(Error::ForeignRule),
        };
        let slot = self.slots.iter().position(|&known| known == resource).unwrap_or_else(|| {
            self.slots.push(resource);
            self.slots.len() - 1
        });
        self.tests.push(Test { slot, is_upper, limit, local, is_necessary, next });
        Ok(self.tests.len() - 1)
    }
}
