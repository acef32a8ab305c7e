//! Reductions that keep the optimum.
//!
//! A decomposition is a pairing of the ends at each vertex. The reductions settle some pairs, and
//! leave blocks that are solved apart. No block has a circuit of fewer than three edges.

use foldhash::{HashMap, HashMapExt};
use graph_core::Clock;

use super::blocks::independent_parts;
use super::net::{Circuit, NONE, Net, ends_of, turns};
use super::peel::complete;

/// A net that stands for part of a larger one.
pub(crate) struct Block {
    pub(crate) net: Net,
    /// The larger net's name for each end.
    ends: Vec<usize>,
}

impl Block {
    fn on_ends(&self, ends: &[usize]) -> Self {
        Self { net: self.net.on_ends(ends), ends: ends.iter().map(|&end| self.ends[end]).collect() }
    }
}

/// The pairs settled so far.
pub(crate) struct Pairing {
    partners: Vec<usize>,
    /// How many circuits the reductions have closed.
    pub(crate) closed: usize,
}

impl Pairing {
    fn join(&mut self, a: usize, b: usize) {
        (self.partners[a], self.partners[b]) = (b, a);
    }

    /// Takes over the decomposition of a block.
    pub(crate) fn adopt(&mut self, block: &Block, circuits: &[Circuit]) {
        for (a, b) in circuits.iter().flat_map(|circuit| turns(circuit)) {
            self.join(block.ends[a], block.ends[b]);
        }
    }

    /// The decomposition of the whole net, once every block's is adopted.
    pub(crate) fn into_circuits(self, net: &Net) -> Vec<Circuit> {
        let (mut seen, mut circuits) = (vec![false; net.edge_count()], Vec::new());
        for edge in 0..net.edge_count() {
            let (mut dart, mut circuit) = (2 * edge, Vec::new());
            while !std::mem::replace(&mut seen[dart / 2], true) {
                circuit.push(dart);
                dart = self.partners[dart ^ 1];
            }
            circuits.extend((!circuit.is_empty()).then_some(circuit));
        }
        complete(net, &circuits)
    }
}

/// Contracts and splits until neither applies. The blocks come smallest first.
pub(crate) fn reduce(net: &Net, clock: &Clock) -> (Pairing, Vec<Block>) {
    let mut pairing = Pairing { partners: vec![NONE; 2 * net.edge_count()], closed: 0 };
    let ends = ends_of(0..net.edge_count());
    let (mut waiting, mut blocks) = (vec![Block { net: net.on_ends(&ends), ends }], Vec::new());
    while let Some(block) = waiting.pop() {
        let block = Contraction::run(&block, &mut pairing);
        if block.ends.is_empty() {
            continue;
        }
        let parts = if clock.should_stop() { Vec::new() } else { independent_parts(&block.net) };
        if parts.len() > 1 {
            waiting.extend(parts.into_iter().map(|edges| block.on_ends(&ends_of(edges))));
        } else {
            blocks.push(block);
        }
    }
    blocks.sort_by_key(|block| block.ends.len());
    (pairing, blocks)
}

/// Joins the two edges at each vertex of degree 2, and takes every circuit of one or two edges.
/// If two such edges lie in different circuits, the rest of those two is a circuit as well.
struct Contraction<'a> {
    block: &'a Block,
    pairing: &'a mut Pairing,
    /// The other end of each unpaired end's chain.
    far: Vec<usize>,
    degrees: Vec<usize>,
    passable: Vec<usize>,
    /// The chains between each two ports. Some have since been closed or extended.
    chains: HashMap<(usize, usize), Vec<(usize, usize)>>,
}

impl<'a> Contraction<'a> {
    fn run(block: &'a Block, pairing: &'a mut Pairing) -> Block {
        let net = &block.net;
        let degrees: Vec<_> = (0..net.vertex_count()).map(|v| net.ends_at(v).count()).collect();
        let passable = (0..degrees.len()).filter(|&vertex| degrees[vertex] == 2).collect();
        let far = vec![NONE; block.ends.len()];
        let mut this = Self { block, pairing, far, degrees, passable, chains: HashMap::new() };
        (0..net.edge_count()).for_each(|edge| this.add_chain(2 * edge, 2 * edge + 1));
        while let Some(vertex) = this.passable.pop() {
            let open: Vec<_> = net.ends_at(vertex).filter(|&end| this.far[end] != NONE).collect();
            if let [x, y] = open[..] {
                let (a, b) = (this.far[x], this.far[y]);
                this.pair(x, y);
                this.add_chain(a, b);
            }
        }
        let chains = this.far.iter().enumerate().filter(|&(a, &b)| a < b && b != NONE);
        block.on_ends(&chains.flat_map(|(a, &b)| [a, b]).collect::<Vec<_>>())
    }

    fn pair(&mut self, a: usize, b: usize) {
        self.pairing.join(self.block.ends[a], self.block.ends[b]);
        (self.far[a], self.far[b]) = (NONE, NONE);
        let vertex = self.block.net.vertex(a);
        self.degrees[vertex] -= 2;
        if self.degrees[vertex] == 2 {
            self.passable.push(vertex);
        }
    }

    fn add_chain(&mut self, a: usize, b: usize) {
        let net = &self.block.net;
        let (a, b) = if net.port(a) <= net.port(b) { (a, b) } else { (b, a) };
        let (p, q) = (net.port(a), net.port(b));
        if net.mate(p) == q {
            self.pair(a, b);
            self.pairing.closed += 1;
            return;
        }
        let twins = self.chains.get_mut(&(net.mate(p), net.mate(q)));
        let twin = twins
            .and_then(|twins| std::iter::from_fn(|| twins.pop()).find(|&(c, d)| self.far[c] == d));
        if let Some((c, d)) = twin {
            self.pair(a, c);
            self.pair(b, d);
            self.pairing.closed += 1;
        } else {
            (self.far[a], self.far[b]) = (b, a);
            self.chains.entry((p, q)).or_default().push((a, b));
        }
    }
}
