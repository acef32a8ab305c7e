//! Dinic's method, at a cost in proportion to the part of the network that it visits.

use std::ops::Range;

use graph_core::Clock;

use super::{Capacity, Cut, Pipe, min, poll, refill, validate};
use crate::Error;

const NONE: u32 = u32::MAX;

/// Scanned half-arcs between two looks at the clock.
const POLL_INTERVAL: usize = 1 << 14;

#[derive(Clone, Copy, Debug, Default)]
struct Half<C> {
    head: u32,
    mate: u32,
    room: C,
}

/// Maximum flows and minimum cuts between any pairs of vertices of one network.
///
/// A solve takes O(n²m) time at worst (Dinic's method), and touches only the vertices that are no
/// further from the source than the sink is.
///
/// ```
/// use flow::cuts::{MaxFlow, Pipe};
///
/// let clock = graph_core::Limits::new().start();
/// let mut network = MaxFlow::new();
/// network.load(3, &[Pipe::arc(0, 1, 2.0), Pipe::edge(2, 1, 0.5)])?;
/// let cut = network.min_cut(0, 2, &clock)?;
/// assert_eq!((cut.value, cut.side), (0.5, vec![0, 1]));
/// assert_eq!(network.flows().collect::<Vec<_>>(), [0.5, -0.5]);
/// assert_eq!(network.min_cut_below(0, 1, 1.0, &clock)?, None);
/// # Ok::<(), flow::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MaxFlow<C> {
    starts: Vec<u32>,
    halves: Vec<Half<C>>,
    capacities: Vec<C>,
    /// The half that runs with each pipe, or `NONE` if the pipe can carry nothing.
    forward: Vec<u32>,
    /// The halves that have been pushed along, each once.
    used: Vec<u32>,
    is_used: Vec<bool>,
    /// The distance from the source of the vertices in `reached`, and `NONE` elsewhere.
    levels: Vec<u32>,
    reached: Vec<u32>,
    /// Each reached vertex's first half that may still lead back to the source.
    cursors: Vec<u32>,
    sinks: Vec<u32>,
    path: Vec<u32>,
    work_before_poll: usize,
}

impl<C: Capacity> MaxFlow<C> {
    /// A solver with an empty network.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces the network, in linear time.
    ///
    /// # Errors
    /// An error that names what is wrong with the input. The old network then stays.
    pub fn load(&mut self, vertex_count: usize, pipes: &[Pipe<C>]) -> Result<(), Error> {
        validate(vertex_count, pipes)?;
        let carries = |pipe: &Pipe<C>| pipe.from != pipe.to && pipe.capacity > C::ZERO;
        refill(&mut self.starts, vertex_count + 1, 0);
        for pipe in pipes.iter().filter(|pipe| carries(pipe)) {
            self.starts[pipe.from + 1] += 1;
            self.starts[pipe.to + 1] += 1;
        }
        for vertex in 0..vertex_count {
            self.starts[vertex + 1] += self.starts[vertex];
        }
        self.cursors.clone_from(&self.starts);
        refill(&mut self.halves, self.starts[vertex_count] as usize, Half::default());
        refill(&mut self.forward, pipes.len(), NONE);
        for (pipe, forward) in pipes.iter().zip(&mut self.forward).filter(|(pipe, _)| carries(pipe))
        {
            let [along, against] = [pipe.from, pipe.to].map(|end| {
                self.cursors[end] += 1;
                self.cursors[end] - 1
            });
            let back = if pipe.two_way { pipe.capacity } else { C::ZERO };
            self.halves[along as usize] =
                Half { head: pipe.to as u32, mate: against, room: pipe.capacity };
            self.halves[against as usize] =
                Half { head: pipe.from as u32, mate: along, room: back };
            *forward = along;
        }
        self.capacities.clear();
        self.capacities.extend(self.halves.iter().map(|half| half.room));
        refill(&mut self.is_used, self.halves.len(), false);
        refill(&mut self.levels, vertex_count, NONE);
        self.used.clear();
        self.reached.clear();
        self.work_before_poll = 0;
        Ok(())
    }

    /// Finds a maximum flow, and returns the minimum cut with the fewest vertices beside `source`.
    ///
    /// # Errors
    /// [`Error::UnknownVertex`], [`Error::SourceIsSink`] or [`Error::Stopped`].
    pub fn min_cut(&mut self, source: usize, sink: usize, clock: &Clock) -> Result<Cut<C>, Error> {
        self.check_ends(source, sink)?;
        self.send(source, |vertex| vertex == sink, C::ENDLESS, clock)?;
        Ok(self.cut())
    }

    /// Like [`min_cut`](Self::min_cut), but gives up with `None` once the flow reaches `cutoff`.
    ///
    /// # Errors
    /// [`Error::UnknownVertex`], [`Error::SourceIsSink`] or [`Error::Stopped`].
    pub fn min_cut_below(
        &mut self,
        source: usize,
        sink: usize,
        cutoff: C,
        clock: &Clock,
    ) -> Result<Option<Cut<C>>, Error> {
        self.check_ends(source, sink)?;
        let blocked = self.send(source, |vertex| vertex == sink, cutoff, clock)?;
        Ok(blocked.then(|| self.cut()).filter(|cut| cut.value < cutoff))
    }

    /// The flow that the last solve left in each pipe. It is negative if it runs from head to tail.
    pub fn flows(&self) -> impl ExactSizeIterator<Item = C> {
        self.forward.iter().map(|&half| match half {
            NONE => C::ZERO,
            _ => self.capacities[half as usize] - self.halves[half as usize].room,
        })
    }

    fn check_ends(&self, source: usize, sink: usize) -> Result<(), Error> {
        match source.max(sink) {
            vertex if vertex >= self.levels.len() => Err(Error::UnknownVertex(vertex)),
            _ if source == sink => Err(Error::SourceIsSink),
            _ => Ok(()),
        }
    }

    fn leaving(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    /// The capacity that leaves `vertex`.
    pub(super) fn degree(&self, vertex: usize) -> C {
        self.capacities[self.leaving(vertex)].iter().fold(C::ZERO, |sum, &capacity| sum + capacity)
    }

    /// Whether `vertex` is on the source's side of the last cut.
    pub(super) fn is_reached(&self, vertex: usize) -> bool {
        self.levels[vertex] != NONE
    }

    /// The source's side of the last cut.
    pub(super) fn side(&self) -> impl Iterator<Item = usize> {
        self.reached.iter().map(|&vertex| vertex as usize)
    }

    /// The last cut's value. Summed from capacities, it holds none of the flow's rounding.
    pub(super) fn cut_value(&self) -> C {
        let halves = self.side().flat_map(|vertex| self.leaving(vertex));
        let crossing = halves.filter(|&half| !self.is_reached(self.halves[half].head as usize));
        crossing.fold(C::ZERO, |sum, half| sum + self.capacities[half])
    }

    fn cut(&self) -> Cut<C> {
        Cut { value: self.cut_value(), side: self.side().collect() }
    }

    /// Sends up to `wanted` to the sinks, from no flow. Says whether a cut blocked it before that.
    pub(super) fn send(
        &mut self,
        source: usize,
        is_sink: impl Fn(usize) -> bool,
        mut wanted: C,
        clock: &Clock,
    ) -> Result<bool, Error> {
        for half in self.used.drain(..) {
            self.is_used[half as usize] = false;
            for half in [half as usize, self.halves[half as usize].mate as usize] {
                self.halves[half].room = self.capacities[half];
            }
        }
        while wanted > C::ZERO {
            self.label(source, &is_sink);
            if self.sinks.is_empty() {
                self.poll(clock)?;
                return Ok(true);
            }
            while let Some(sink) = self.sinks.pop() {
                wanted = self.drain_to(sink as usize, wanted, clock)?;
            }
        }
        Ok(false)
    }

    fn poll(&mut self, clock: &Clock) -> Result<(), Error> {
        if self.work_before_poll == 0 {
            poll(clock)?;
            self.work_before_poll = POLL_INTERVAL;
        }
        Ok(())
    }

    /// Searches breadth first, as far as the nearest sinks.
    fn label(&mut self, source: usize, is_sink: impl Fn(usize) -> bool) {
        self.reached.drain(..).for_each(|vertex| self.levels[vertex as usize] = NONE);
        self.sinks.clear();
        self.levels[source] = 0;
        self.reached.push(source as u32);
        let (mut scanned, mut sink_level) = (0, NONE);
        while let Some(&vertex) = self.reached.get(scanned) {
            let level = self.levels[vertex as usize] + 1;
            if level > sink_level {
                break;
            }
            scanned += 1;
            let leaving = self.leaving(vertex as usize);
            self.work_before_poll = self.work_before_poll.saturating_sub(leaving.len() + 1);
            for half in &self.halves[leaving] {
                let head = half.head as usize;
                if self.levels[head] == NONE && half.room > C::ZERO {
                    self.levels[head] = level;
                    self.cursors[head] = self.starts[head];
                    self.reached.push(half.head);
                    if is_sink(head) {
                        self.sinks.push(half.head);
                        sink_level = level;
                    }
                }
            }
        }
    }

    /// Fills the shortest paths to `sink`, and returns what is still wanted. Walking back from the
    /// sink meets no dead ends but those that this flow makes.
    fn drain_to(&mut self, sink: usize, mut wanted: C, clock: &Clock) -> Result<C, Error> {
        self.path.clear();
        while wanted > C::ZERO {
            let vertex =
                self.path.last().map_or(sink, |&back| self.halves[back as usize].head as usize);
            let level = self.levels[vertex];
            if level == 0 {
                self.poll(clock)?;
                wanted -= self.augment(wanted);
                continue;
            }
            let step = (self.cursors[vertex]..self.starts[vertex + 1]).find(|&back| {
                let Half { head, mate, .. } = self.halves[back as usize];
                self.levels[head as usize] == level - 1 && self.halves[mate as usize].room > C::ZERO
            });
            if let Some(back) = step {
                self.cursors[vertex] = back;
                self.path.push(back);
            } else {
                self.levels[vertex] = NONE;
                if self.path.pop().is_none() {
                    break;
                }
            }
        }
        Ok(wanted)
    }

    /// Sends flow against the halves of `path`, and cuts the path short at the first that is full.
    fn augment(&mut self, wanted: C) -> C {
        let room = |&back: &u32| self.halves[self.halves[back as usize].mate as usize].room;
        let amount = self.path.iter().map(room).fold(wanted, min);
        let open = self.path.iter().take_while(|back| room(back) > amount).count();
        for &back in &self.path {
            let mate = self.halves[back as usize].mate as usize;
            self.halves[back as usize].room += amount;
            self.halves[mate].room -= amount;
            if !std::mem::replace(&mut self.is_used[back as usize], true) {
                self.used.push(back);
            }
        }
        self.work_before_poll = self.work_before_poll.saturating_sub(self.path.len());
        self.path.truncate(open);
        amount
    }
}
