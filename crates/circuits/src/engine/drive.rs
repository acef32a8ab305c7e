//! Taking the walkers through the pieces: lazily, on one thread, or on several.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use graph_core::Progress;
use rayon::{Scope, ThreadPoolBuilder};

use super::bitset::{self, Bitsets};
use super::bounds::Bounds;
use super::johnson::{self, Johnson};
use super::paper::Paper;
use super::{Event, Piece, Pieces, Plan};
use crate::model::ArcId;
use crate::{Error, Method, Tally};

/// The polls between two reports of progress.
const POLLS_PER_REPORT: usize = 256;

/// A piece with what its search looks up.
struct Prepared {
    piece: Piece,
    bounds: Option<Bounds>,
    bitsets: Option<Bitsets>,
}

impl Prepared {
    fn new(plan: &Plan<'_>, piece: Piece) -> Self {
        let bounds = look_ahead(plan, &piece);
        let none = Bounds::default();
        let bitsets = (plan.method == Method::Auto)
            .then(|| Bitsets::new(plan, &piece, bounds.as_ref().unwrap_or(&none)));
        Self { piece, bounds, bitsets: bitsets.flatten() }
    }

    fn search(
        &self,
        share: Share,
        worker: &mut Worker<'_>,
        visit: &mut impl FnMut(&[ArcId]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (plan, piece, bounds) = (worker.plan, &self.piece, self.bounds.as_ref());
        let mut walker = match (share, &self.bitsets) {
            (Share::Bitsets(share), Some(sets)) => return sets.search(Some(share), worker, visit),
            (_, Some(sets)) => return sets.search(None, worker, visit),
            (Share::Johnson(share), None) => Walker::Johnson(Johnson::new(piece, bounds, share)),
            (_, None) => Walker::new(plan, piece, bounds),
        };
        loop {
            match walker.advance(plan, piece, bounds) {
                Event::Done => return ControlFlow::Continue(()),
                Event::Found => {
                    worker.found += 1;
                    visit(walker.path())?;
                }
                Event::Poll => {
                    worker.poll()?;
                    if let Walker::Johnson(johnson) = &mut walker
                        && worker.is_work_wanted()
                        && let Some(share) = johnson.split(piece)
                    {
                        worker.give(Share::Johnson(share));
                    }
                }
            }
        }
    }
}

fn look_ahead(plan: &Plan<'_>, piece: &Piece) -> Option<Bounds> {
    let has_rules = !plan.slots.is_empty() || plan.hook.is_some();
    (plan.method == Method::Auto && has_rules).then(|| Bounds::new(plan, piece))
}

/// The walkers that can pause at an answer.
enum Walker {
    Johnson(Johnson),
    Paper(Paper),
}

impl Walker {
    fn new(plan: &Plan<'_>, piece: &Piece, bounds: Option<&Bounds>) -> Self {
        match plan.method {
            Method::Paper => Self::Paper(Paper::new(piece)),
            _ => Self::Johnson(Johnson::new(piece, bounds, Vec::new())),
        }
    }

    #[inline]
    fn advance(&mut self, plan: &Plan<'_>, piece: &Piece, bounds: Option<&Bounds>) -> Event {
        match self {
            Self::Johnson(johnson) => johnson.advance(plan, piece, bounds),
            Self::Paper(paper) => paper.advance(plan, piece),
        }
    }

    #[inline]
    fn path(&self) -> &[ArcId] {
        match self {
            Self::Johnson(johnson) => &johnson.path,
            Self::Paper(paper) => &paper.path,
        }
    }
}

/// The part of a piece that one task searches.
pub(super) enum Share {
    Whole,
    Johnson(johnson::Share),
    Bitsets(bitset::Share),
}

/// What the tasks of one run count together.
#[derive(Default)]
struct Counters {
    found: AtomicU64,
    /// The tasks that no thread has begun.
    queued: AtomicUsize,
}

impl Counters {
    fn tally(&self, plan: &Plan<'_>) -> Tally {
        let enumerated = self.found.load(Relaxed);
        Tally { count: enumerated.into(), enumerated, complete: !plan.was_stopped() }
    }
}

/// A walker's link to the rest of the run.
pub(super) struct Worker<'w> {
    plan: &'w Plan<'w>,
    counters: &'w Counters,
    /// Answers not yet added to the counters.
    pub(super) found: u64,
    polls: usize,
    spawn: Option<&'w dyn Fn(Share)>,
}

impl<'w> Worker<'w> {
    fn new(plan: &'w Plan<'w>, counters: &'w Counters, spawn: Option<&'w dyn Fn(Share)>) -> Self {
        Self { plan, counters, found: 0, polls: 0, spawn }
    }

    pub(super) fn poll(&mut self) -> ControlFlow<()> {
        self.polls += 1;
        if self.polls.is_multiple_of(POLLS_PER_REPORT) {
            let found = std::mem::take(&mut self.found);
            let total = self.counters.found.fetch_add(found, Relaxed) + found;
            self.plan.clock.report(Progress::new("enumerating", total));
        }
        if self.plan.should_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(super) fn is_work_wanted(&self) -> bool {
        self.spawn.is_some() && self.counters.queued.load(Relaxed) == 0
    }

    pub(super) fn give(&self, share: Share) {
        self.spawn.expect("work is wanted only by other threads")(share);
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.counters.found.fetch_add(self.found, Relaxed);
        // Otherwise a visitor's panic would show only when the other threads had finished.
        if std::thread::panicking() {
            self.plan.stop();
        }
    }
}

/// Visits the paths of every piece on the calling thread.
pub(crate) fn run(
    plan: &Plan<'_>,
    mut next_piece: impl FnMut() -> Option<Piece>,
    mut visit: impl FnMut(&[ArcId]) -> ControlFlow<()>,
) -> Tally {
    let counters = Counters::default();
    let mut worker = Worker::new(plan, &counters, None);
    while let Some(piece) = next_piece() {
        if Prepared::new(plan, piece).search(Share::Whole, &mut worker, &mut visit).is_break() {
            plan.stop();
            break;
        }
    }
    drop(worker);
    counters.tally(plan)
}

/// Visits the paths of every piece on the threads that the limits allow. Whenever no task is
/// waiting, a running one gives away part of its subtree, so that no thread is long idle.
pub(crate) fn run_on_threads<S: Send>(
    plan: &Plan<'_>,
    mut next_piece: impl FnMut() -> Option<Piece> + Send,
    init: impl Fn() -> S + Sync,
    visit: impl Fn(&mut S, &[ArcId]) -> ControlFlow<()> + Sync,
) -> Result<(Tally, Vec<S>), Error> {
    let threads = plan.clock.limits().threads();
    if threads == 1 || plan.method == Method::Paper {
        let mut state = init();
        return Ok((run(plan, next_piece, |path| visit(&mut state, path)), vec![state]));
    }
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|cause| Error::Threads(cause.to_string()))?;
    let team = Team { plan, counters: Counters::default(), states: Mutex::default(), init, visit };
    pool.scope(|scope| team.spawn_pieces(scope, &mut next_piece));
    Ok((team.counters.tally(plan), std::mem::take(&mut *team.idle_states())))
}

struct Team<'t, S, I, V> {
    plan: &'t Plan<'t>,
    counters: Counters,
    states: Mutex<Vec<S>>,
    init: I,
    visit: V,
}

impl<S: Send, I, V> Team<'_, S, I, V>
where
    I: Fn() -> S + Sync,
    V: Fn(&mut S, &[ArcId]) -> ControlFlow<()> + Sync,
{
    fn idle_states(&self) -> MutexGuard<'_, Vec<S>> {
        self.states.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn spawn<'s>(&'s self, scope: &Scope<'s>, task: impl FnOnce(&Scope<'s>) + Send + 's) {
        self.counters.queued.fetch_add(1, Relaxed);
        scope.spawn(|scope| {
            self.counters.queued.fetch_sub(1, Relaxed);
            task(scope);
        });
    }

    /// Pieces are made one at a time, so that no more are held than there are threads.
    fn spawn_pieces<'s>(
        &'s self,
        scope: &Scope<'s>,
        next: &'s mut (dyn FnMut() -> Option<Piece> + Send),
    ) {
        self.spawn(scope, move |scope| {
            if let Some(piece) = next() {
                self.spawn_pieces(scope, next);
                self.search(scope, &Arc::new(Prepared::new(self.plan, piece)), Share::Whole);
            }
        });
    }

    fn search<'s>(&'s self, scope: &Scope<'s>, prepared: &Arc<Prepared>, share: Share) {
        let spawn = |share| {
            let prepared = Arc::clone(prepared);
            self.spawn(scope, move |scope| self.search(scope, &prepared, share));
        };
        let idle = self.idle_states().pop();
        let mut state = idle.unwrap_or_else(&self.init);
        let mut worker = Worker::new(self.plan, &self.counters, Some(&spawn));
        let mut visit = |path: &[ArcId]| (self.visit)(&mut state, path);
        if self.plan.was_stopped() || prepared.search(share, &mut worker, &mut visit).is_break() {
            self.plan.stop();
        }
        self.idle_states().push(state);
    }
}

/// A search that pauses at each answer.
pub(crate) struct Cursor<'a> {
    plan: Plan<'a>,
    pieces: Pieces,
    current: Option<(Piece, Option<Bounds>, Walker)>,
    found: u64,
    polls: usize,
    is_over: bool,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(plan: Plan<'a>) -> Self {
        Self { pieces: Pieces::new(&plan), plan, current: None, found: 0, polls: 0, is_over: false }
    }

    pub(crate) fn next(&mut self) -> Option<&[ArcId]> {
        let plan = &self.plan;
        while !self.is_over {
            let Some((piece, bounds, walker)) = &mut self.current else {
                self.current = self.pieces.next(plan).map(|piece| {
                    let bounds = look_ahead(plan, &piece);
                    let walker = Walker::new(plan, &piece, bounds.as_ref());
                    (piece, bounds, walker)
                });
                self.is_over = self.current.is_none();
                continue;
            };
            match walker.advance(plan, piece, bounds.as_ref()) {
                Event::Done => self.current = None,
                Event::Poll => {
                    self.polls += 1;
                    if self.polls.is_multiple_of(POLLS_PER_REPORT) {
                        plan.clock.report(Progress::new("enumerating", self.found));
                    }
                    self.is_over = plan.should_stop();
                }
                Event::Found => {
                    self.found += 1;
                    return self.current.as_ref().map(|(.., walker)| walker.path());
                }
            }
        }
        None
    }

    pub(crate) fn tally(&self) -> Tally {
        let complete = self.is_over && !self.plan.was_stopped();
        Tally { count: self.found.into(), enumerated: self.found, complete }
    }
}
