//! Limits on a solve, and its reports of progress.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Cost;

/// A flag that stops a solve from another thread or a signal handler. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every solve that holds the flag to return what it has.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the flag is raised.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Where a running solve stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What the solver is doing, in a word or two.
    pub phase: &'static str,
    /// The value of the best solution so far.
    pub objective: Option<Cost>,
    /// The best proved bound so far.
    pub bound: Option<Cost>,
    /// Work done so far, in the phase's own unit: pivots, nodes, circuits.
    pub steps: u64,
}

impl Progress {
    /// A report with no solution and no bound.
    pub const fn new(phase: &'static str, steps: u64) -> Self {
        Self { phase, objective: None, bound: None, steps }
    }

    /// The same report with these values.
    #[must_use]
    pub const fn with_values(self, objective: Option<Cost>, bound: Option<Cost>) -> Self {
        Self { objective, bound, ..self }
    }
}

type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// What a solve may spend, and who hears of its progress. The default is no time limit, one thread
/// and seed 0.
///
/// ```
/// use std::time::Duration;
///
/// let limits = graph_core::Limits::new().with_time(Duration::from_secs(10)).with_seed(7);
/// assert!(!limits.start().should_stop());
/// ```
#[derive(Clone)]
pub struct Limits {
    time: Option<Duration>,
    cancel: Cancel,
    threads: usize,
    seed: u64,
    observer: Option<Observer>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { time: None, cancel: Cancel::new(), threads: 1, seed: 0, observer: None }
    }
}

impl Limits {
    /// The default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the wall time, counted from the call that solves.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Sets the flag that stops the solve.
    #[must_use]
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Sets the most threads to use; 0 counts as 1.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }

    /// Sets the seed of every random choice.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the progress callback. It runs on a solver's thread, so it should be quick.
    #[must_use]
    pub fn with_progress(self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// The wall time allowed.
    pub fn time(&self) -> Option<Duration> {
        self.time
    }

    /// The most threads to use.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The seed of every random choice.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Starts the clock of one solve.
    pub fn start(&self) -> Clock {
        Clock { limits: self.clone(), started: Instant::now() }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("time", &self.time)
            .field("threads", &self.threads)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}

/// The running side of [`Limits`], for those who write solvers.
#[derive(Clone, Debug)]
pub struct Clock {
    limits: Limits,
    started: Instant,
}

impl Clock {
    /// Whether the time is up or the flag is raised. It may read the system clock, so an inner loop
    /// asks only now and then.
    #[inline]
    pub fn should_stop(&self) -> bool {
        self.limits.cancel.is_cancelled()
            || self.limits.time.is_some_and(|time| self.elapsed() >= time)
    }

    /// The time since the start.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The time left, if there is a limit.
    pub fn remaining(&self) -> Option<Duration> {
        self.limits.time.map(|time| time.saturating_sub(self.elapsed()))
    }

    /// The limits that this clock was started from.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Limits for a solve inside this one: the time left, and the same flag, threads and seed. Its
    /// progress is passed on without values, which belong to another problem.
    pub fn nested(&self) -> Limits {
        let limits = Limits { time: self.remaining(), ..self.limits.clone() };
        match self.limits.observer.clone() {
            Some(outer) => limits.with_progress(move |inner| outer(&inner.with_values(None, None))),
            None => limits,
        }
    }

    /// [`nested`](Self::nested), for a phase that gets this share of the time left.
    ///
    /// # Panics
    /// If the share is negative or not a number.
    pub fn share(&self, share: f64) -> Limits {
        let limits = self.nested();
        Limits { time: limits.time.map(|time| time.mul_f64(share)), ..limits }
    }

    /// Passes a report to the progress callback.
    pub fn report(&self, progress: Progress) {
        if let Some(observer) = &self.limits.observer {
            observer(&progress);
        }
    }
}
