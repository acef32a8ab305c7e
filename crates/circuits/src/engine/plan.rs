//! The rules compiled, and what they let the search assume.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use graph_core::{Clock, Cost};

use super::program::{FAR, Program, Test};
use crate::model::{ArcId, Model, edge_of};
use crate::{Error, Method};

/// The caller's own rules, asked about a path, and told whether it is finished.
pub(crate) type Hook<'a> = Box<dyn Fn(&[ArcId], bool) -> bool + Send + Sync + 'a>;

/// An upper limit that every answer must meet, on a resource that never falls or waits.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub(crate) slot: usize,
    pub(crate) limit: Cost,
}

/// How the two directions of an undirected circuit are made one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turning {
    /// Each answer has one direction anyway.
    Fixed,
    /// The rules cannot tell them apart, so only that whose first edge is the lower is searched.
    Alike,
    /// Both are searched, and that whose first edge is the higher counts only if the other fails.
    Different,
}

pub(crate) struct Plan<'a> {
    pub(crate) model: Arc<Model>,
    pub(crate) method: Method,
    pub(crate) clock: Clock,
    /// The resources that the rules use.
    pub(crate) slots: Vec<usize>,
    pub(crate) each_step: Program,
    /// What must hold after the last step: both kinds of rule.
    pub(crate) last_step: Program,
    pub(crate) hook: Option<Hook<'a>>,
    /// At most one for each slot, the tightest first.
    pub(crate) budgets: Vec<Budget>,
    /// Whether the budgets are all the rules that there are.
    pub(crate) only_budgets: bool,
    /// Whether the rules ignore the order of a circuit's steps.
    pub(crate) is_order_free: bool,
    pub(crate) turning: Turning,
    pub(crate) waits: bool,
    /// By slot: whether no step lowers it.
    never_falls: Vec<bool>,
    stopped: AtomicBool,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(
        model: Arc<Model>,
        hook: Option<Hook<'a>>,
        method: Method,
        clock: Clock,
    ) -> Result<Self, Error> {
        if let Some(fault) = &model.fault {
            return Err(fault.clone());
        }
        if !model.resources.iter().all(|amounts| amounts.is_in_range()) {
            return Err(Error::Overflow);
        }
        let mut slots = Vec::new();
        let rules = [&model.each_step.node, &model.finished.node];
        let each_step = Program::new(&model, &rules[..1], &mut slots)?;
        let last_step = Program::new(&model, &rules, &mut slots)?;

        // The sum of each resource's amounts, if it never falls or waits.
        let sums = slots.iter().map(|&resource| {
            let mut amounts = model.arcs().map(|arc| model.amount(resource, arc));
            let sum = amounts.try_fold(1.0, |sum, it| (it >= 0).then_some(sum + it as f64));
            (sum.filter(|_| !model.resources[resource].waits()), sum.is_some())
        });
        let (sums, never_falls): (Vec<Option<f64>>, _) = sums.unzip();
        let is_budget = |test: &Test| {
            test.is_necessary && test.is_upper && test.local.is_empty() && sums[test.slot].is_some()
        };
        let budget_on = |slot| {
            let tests = last_step.tests.iter().filter(|test| test.slot == slot && is_budget(test));
            Some(Budget { slot, limit: tests.map(|test| test.limit).min()? })
        };
        let mut budgets: Vec<Budget> = (0..slots.len()).filter_map(budget_on).collect();
        let room = |budget: &Budget| budget.limit as f64 / sums[budget.slot].unwrap_or(1.0);
        budgets.sort_by(|a, b| room(a).total_cmp(&room(b)));

        let has_only_budgets = |program: &Program| {
            hook.is_none() && program.is_conjunction() && program.tests.iter().all(is_budget)
        };
        let waits = slots.iter().any(|&resource| model.resources[resource].waits());
        let is_order_free = has_only_budgets(&each_step)
            && !waits
            && last_step.tests.iter().all(|test| test.local.is_empty());
        let turning = match (model.directed || model.seeks_paths(), is_order_free) {
            (true, _) => Turning::Fixed,
            (false, true) => Turning::Alike,
            (false, false) => Turning::Different,
        };
        Ok(Self {
            only_budgets: has_only_budgets(&last_step),
            model,
            method,
            clock,
            slots,
            each_step,
            last_step,
            hook,
            budgets,
            is_order_free,
            turning,
            waits,
            never_falls,
            stopped: AtomicBool::new(false),
        })
    }

    /// Whether to give up the work at hand. A yes marks the run as partial.
    pub(crate) fn should_stop(&self) -> bool {
        if self.clock.should_stop() {
            self.stop();
        }
        self.was_stopped()
    }

    pub(crate) fn stop(&self) {
        self.stopped.store(true, Ordering::Relaxed);
    }

    pub(crate) fn was_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }

    /// Whether a path that began with `first` may end with another arc, `last`.
    #[inline]
    pub(crate) fn may_close(&self, first: ArcId, last: ArcId) -> bool {
        match self.turning {
            Turning::Fixed => true,
            Turning::Alike => edge_of(last) > edge_of(first),
            Turning::Different => edge_of(last) != edge_of(first),
        }
    }

    /// Whether any path from `source` could take `arc`. None can if, for example, its head's time
    /// window has closed by the time that its tail's opens.
    pub(super) fn may_take(&self, source: u32, arc: ArcId) -> bool {
        let model = &self.model;
        self.each_step.may_hold(model.head(arc), |slot, wants_least| match wants_least {
            true if self.never_falls[slot] => {
                let resource = self.slots[slot];
                let initial = model.initial(resource, source);
                let earliest = model.resources[resource].after_waiting(initial, model.tail(arc));
                model.extend(resource, earliest, arc)
            }
            true => -FAR,
            false => FAR,
        })
    }

    /// Whether the rules allow the last step of an unfinished path, which has reached `vertex`.
    #[inline]
    pub(super) fn allows_step(&self, path: &[ArcId], vertex: u32, values: &[Cost]) -> bool {
        self.each_step.holds(vertex, values) && self.hook.as_ref().is_none_or(|it| it(path, false))
    }

    /// Whether a path whose earlier steps were allowed is to be reported.
    #[inline]
    pub(super) fn reports(&self, path: &[ArcId], vertex: u32, values: &[Cost]) -> bool {
        let (first, last) = (path[0], path[path.len() - 1]);
        (path.len() == 1 || self.may_close(first, last))
            && self.allows_whole(path, vertex, values)
            && !(self.turning == Turning::Different && last < first && self.allows_reverse(path))
    }

    #[inline]
    fn allows_whole(&self, path: &[ArcId], vertex: u32, values: &[Cost]) -> bool {
        self.last_step.holds(vertex, values)
            && self.hook.as_ref().is_none_or(|hook| hook(path, false) && hook(path, true))
    }

    fn allows_reverse(&self, circuit: &[ArcId]) -> bool {
        let reverse: Vec<ArcId> = circuit.iter().rev().map(|arc| arc ^ 1).collect();
        let (model, root) = (&self.model, self.model.tail(circuit[0]));
        let mut values: Vec<Cost> = self.slots.iter().map(|&it| model.initial(it, root)).collect();
        let allows_steps = reverse.iter().enumerate().all(|(step, &arc)| {
            for (value, &resource) in values.iter_mut().zip(&self.slots) {
                *value = model.extend(resource, *value, arc);
            }
            self.allows_step(&reverse[..=step], model.head(arc), &values)
        });
        allows_steps && self.allows_whole(&reverse, root, &values)
    }
}
