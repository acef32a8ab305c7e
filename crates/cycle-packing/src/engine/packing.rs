//! The state of the annealing: disjoint circuits from a pool, and the edges that they leave.

use foldhash::HashMap;
use graph_core::Buckets;

use super::Found;
use super::net::{Circuit, Net, turns};
use super::peel::{Peeler, complete};
use super::smooth::cost;

const FREE: u32 = u32::MAX;

/// A circuit of the pool.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    circuit: u32,
    /// 1 for a circuit of price 1.
    worth: f32,
    /// Its stretch of [`Packing::edges`].
    start: u32,
    end: u32,
}

/// Sets of small numbers, in one allocation, that take constant time to change and to draw from.
struct Bags {
    items: Vec<u32>,
    /// Where each bag begins and ends in `items`.
    spans: Vec<[u32; 2]>,
    places: Vec<u32>,
}

impl Bags {
    /// Each number from 0 up is in one of the bags, and may only ever return to that one.
    fn full<'a>(bags: impl Iterator<Item = &'a [usize]>) -> Self {
        let (mut items, mut spans) = (Vec::new(), Vec::new());
        for bag in bags {
            spans.push([items.len(), items.len() + bag.len()].map(|place| place as u32));
            items.extend(bag.iter().map(|&item| item as u32));
        }
        let mut places = vec![0; items.len()];
        items.iter().zip(0..).for_each(|(&item, place)| places[item as usize] = place);
        Self { items, spans, places }
    }

    #[inline]
    fn get(&self, bag: usize) -> &[u32] {
        &self.items[self.spans[bag][0] as usize..self.spans[bag][1] as usize]
    }

    #[inline]
    fn insert(&mut self, bag: usize, item: usize) {
        let end = &mut self.spans[bag][1];
        (self.items[*end as usize], self.places[item]) = (item as u32, *end);
        *end += 1;
    }

    #[inline]
    fn remove(&mut self, bag: usize, item: usize) {
        self.spans[bag][1] -= 1;
        let (last, place) = (self.items[self.spans[bag][1] as usize], self.places[item]);
        (self.items[place as usize], self.places[last as usize]) = (last, place);
    }
}

/// The item at a fraction of the way through a list, in units of 2⁻³².
#[inline]
fn pick<T: Copy>(items: &[T], fraction: u32) -> Option<T> {
    items.get(((u64::from(fraction) * items.len() as u64) >> 32) as usize).copied()
}

pub(crate) struct Packing<'a> {
    net: &'a Net,
    pool: &'a [Circuit],
    entries: Vec<Entry>,
    edges: Vec<u32>,
    /// The circuits through each edge and through each turn, the cheapest first.
    by_edge: Buckets<Entry>,
    by_turn: Buckets<Entry>,
    turn_numbers: HashMap<u64, u32>,
    /// The circuit on each edge, and its worth.
    owners: Vec<(u32, f32)>,
    /// The uncovered edges in one bag, and their ends by port.
    uncovered: Bags,
    open_ends: Bags,
    pub(crate) count: usize,
    pub(crate) worth: f64,
}

fn turn_key(a: usize, b: usize) -> u64 {
    (a.min(b) as u64) << 32 | a.max(b) as u64
}

impl<'a> Packing<'a> {
    /// An empty packing, in which each circuit pays `share` of its price.
    pub(crate) fn new(net: &'a Net, pool: &'a [Circuit], prices: &[f64], share: f64) -> Self {
        let (mut entries, mut edges) = (Vec::new(), Vec::new());
        let (mut turn_numbers, mut turn_uses) = (HashMap::default(), Vec::new());
        for (circuit, darts) in (0..).zip(pool) {
            let start = edges.len() as u32;
            edges.extend(darts.iter().map(|dart| (dart / 2) as u32));
            let worth = ((1.0 - share * cost(prices, darts)) / (1.0 - share)) as f32;
            entries.push(Entry { circuit, worth, start, end: edges.len() as u32 });
            for (a, b) in turns(darts) {
                let unused = turn_numbers.len() as u32;
                turn_uses.push(*turn_numbers.entry(turn_key(a, b)).or_insert(unused));
            }
        }
        let index = |keys: &[u32], count| {
            let uses = entries.iter().flat_map(|&entry: &Entry| {
                let keys = &keys[entry.start as usize..entry.end as usize];
                keys.iter().map(move |&key| (key as usize, entry))
            });
            Buckets::new(count, uses)
        };
        Self {
            net,
            pool,
            by_edge: index(&edges, net.edge_count()),
            by_turn: index(&turn_uses, turn_numbers.len()),
            entries,
            edges,
            turn_numbers,
            owners: vec![(FREE, 0.0); net.edge_count()],
            uncovered: Bags::full([&Vec::from_iter(0..net.edge_count())[..]].into_iter()),
            open_ends: Bags::full((0..net.port_count()).map(|port| net.leaving(port))),
            count: 0,
            worth: 0.0,
        }
    }

    pub(crate) fn uncovered_count(&self) -> usize {
        self.uncovered.get(0).len()
    }

    /// A circuit through an uncovered edge or, `by_turn`, through two in a row. The 48 high bits of
    /// `random` choose it, with a leaning to the cheap ones.
    #[inline]
    pub(crate) fn propose(&self, random: u64, by_turn: bool) -> Option<Entry> {
        let rank = u32::from((random >> 16) as u16).pow(2);
        let Some(edge) = pick(self.uncovered.get(0), (random >> 32) as u32) else {
            return pick(&self.entries, (random >> 32) as u32);
        };
        if !by_turn {
            return pick(self.by_edge.get(edge as usize), rank);
        }
        // The lowest of the edge's bits have next to no bearing on it, and serve again.
        let dart = 2 * edge as usize + (random >> 32) as usize % 2;
        let onward = self.open_ends.get(self.net.after(dart));
        let next = pick(onward, ((random >> 33) as u32) << 22)? as usize;
        let next = if next == dart ^ 1 {
            *onward.iter().find(|&&end| end as usize != next)? as usize
        } else {
            next
        };
        pick(self.by_turn.get(*self.turn_numbers.get(&turn_key(dart ^ 1, next))? as usize), rank)
    }

    /// Whether putting `entry` in loses no more worth than `slack`.
    #[inline]
    pub(crate) fn can_afford(&self, entry: Entry, slack: f32) -> bool {
        let edges = &self.edges[entry.start as usize..entry.end as usize];
        let mut allowed = entry.worth + slack;
        edges.iter().enumerate().all(|(index, &edge)| {
            let (owner, worth) = self.owners[edge as usize];
            let is_new = edges[..index].iter().all(|&other| self.owners[other as usize].0 != owner);
            allowed -= if is_new { worth } else { 0.0 };
            allowed >= 0.0
        })
    }

    /// Puts a circuit in, and evicts those in its way.
    pub(crate) fn insert(&mut self, entry: Entry) {
        let edges = |entry: Entry| &self.edges[entry.start as usize..entry.end as usize];
        for &edge in edges(entry) {
            let owner =
                std::mem::replace(&mut self.owners[edge as usize], (entry.circuit, entry.worth));
            let ends = |edge: u32| [2 * edge as usize, 2 * edge as usize + 1];
            let Some(&evicted) = self.entries.get(owner.0 as usize) else {
                self.uncovered.remove(0, edge as usize);
                ends(edge)
                    .into_iter()
                    .for_each(|end| self.open_ends.remove(self.net.port(end), end));
                continue;
            };
            self.count -= 1;
            self.worth -= f64::from(evicted.worth);
            for &freed in edges(evicted).iter().filter(|&&other| other != edge) {
                self.owners[freed as usize] = (FREE, 0.0);
                self.uncovered.insert(0, freed as usize);
                ends(freed)
                    .into_iter()
                    .for_each(|end| self.open_ends.insert(self.net.port(end), end));
            }
        }
        self.count += 1;
        self.worth += f64::from(entry.worth);
    }

    /// Offers the packing, if with the circuits of its uncovered edges it is the best so far.
    pub(crate) fn offer(&self, peeler: &mut Peeler, found: &mut Found) {
        let uncovered: Vec<usize> =
            self.uncovered.get(0).iter().map(|&edge| edge as usize).collect();
        let mut count = self.count;
        peeler.peel(self.net, &uncovered, |_| count += 1);
        if count > found.circuits.len() {
            let packed =
                self.pool.iter().zip(0..).filter(|(darts, id)| self.owners[darts[0] / 2].0 == *id);
            let mut circuits: Vec<_> = packed.map(|(darts, _)| darts.clone()).collect();
            peeler.peel(self.net, &uncovered, |circuit| circuits.push(circuit.to_vec()));
            found.offer(complete(self.net, &circuits));
        }
    }
}
