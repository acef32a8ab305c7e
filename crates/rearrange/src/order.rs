//! A capped gene order that is being sorted.

use crate::Operation;

/// The two ends of a signed gene, in reading order. Gene g has the tail 2g − 1 and the head 2g, so
/// the ends 2g and 2g + 1 meet in the sorted order.
#[inline]
pub(crate) fn extremities(gene: i32) -> [usize; 2] {
    let head = 2 * gene.unsigned_abs() as usize;
    if gene < 0 { [head, head - 1] } else { [head.wrapping_sub(1), head] }
}

/// The ends of the genes from left to right, without the caps' outer ones. Black edges join the
/// places 2i and 2i + 1, and grey edges the values 2i and 2i + 1.
pub(crate) fn doubled(genes: &[i32]) -> impl Iterator<Item = usize> {
    genes.windows(2).flat_map(|pair| [extremities(pair[0])[1], extremities(pair[1])[0]])
}

/// Where each gene is.
pub(crate) fn places(genes: &[i32]) -> Vec<usize> {
    let mut places = vec![0; genes.len()];
    genes.iter().enumerate().for_each(|(place, gene)| places[gene.unsigned_abs() as usize] = place);
    places
}

/// Applies a reversal or a transposition.
pub(crate) fn apply(genes: &mut [i32], operation: Operation) {
    match operation {
        Operation::Reversal { i, j } => {
            genes[i..=j].reverse();
            genes[i..=j].iter_mut().for_each(|gene| *gene = -*gene);
        }
        Operation::Transposition { i, j, k } => genes[i..k].rotate_left(j - i),
        Operation::Dcj { .. } => unreachable!("a gene order cannot hold circular chromosomes"),
    }
}

/// The reversal between two gaps. Gap i follows position i.
pub(crate) fn reversal(a: usize, b: usize) -> Operation {
    Operation::Reversal { i: a.min(b) + 1, j: a.max(b) }
}

/// The transposition at three gaps.
pub(crate) fn transposition(mut gaps: [usize; 3]) -> Operation {
    gaps.sort_unstable();
    let [i, j, k] = gaps.map(|gap| gap + 1);
    Operation::Transposition { i, j, k }
}

/// The reversal that makes the genes g and g + 1 adjacent, if their signs differ. It adds a cycle.
pub(crate) fn oriented_reversal(genes: &[i32], places: &[usize], gene: usize) -> Option<Operation> {
    let (p, q) = (places[gene], places[gene + 1]);
    let shift = usize::from(genes[p] < 0);
    ((genes[p] < 0) != (genes[q] < 0)).then(|| reversal(p - shift, q - shift))
}

/// The cycles of a signed order's breakpoint graph, adjacencies included.
#[derive(Default)]
pub(crate) struct Cycles {
    /// The place at the other end of each place's grey edge.
    pub(crate) grey: Vec<usize>,
    /// The cycle of each gap. They are numbered by their first gaps.
    pub(crate) of_gap: Vec<usize>,
    pub(crate) count: usize,
    places: Vec<usize>,
}

impl Cycles {
    pub(crate) fn of(genes: &[i32]) -> Self {
        let mut cycles = Self::default();
        cycles.trace(genes);
        cycles
    }

    pub(crate) fn trace(&mut self, genes: &[i32]) {
        let gaps = genes.len() - 1;
        self.places.resize(2 * gaps, 0);
        doubled(genes).enumerate().for_each(|(place, end)| self.places[end] = place);
        self.grey.clear();
        self.grey.extend(doubled(genes).map(|end| self.places[end ^ 1]));
        self.of_gap.clear();
        self.of_gap.resize(gaps, usize::MAX);
        self.count = 0;
        for gap in 0..gaps {
            if self.of_gap[gap] == usize::MAX {
                let mut place = 2 * gap;
                while self.of_gap[place / 2] == usize::MAX {
                    self.of_gap[place / 2] = self.count;
                    place = self.grey[place ^ 1];
                }
                self.count += 1;
            }
        }
    }

    /// b − c.
    pub(crate) fn deficit(&self) -> usize {
        self.of_gap.len() - self.count
    }
}

/// Where `gene` is, with either sign, given that it is not before `from`.
pub(crate) fn find(genes: &[i32], gene: usize, from: usize) -> usize {
    let is_it = |other: &i32| other.unsigned_abs() as usize == gene;
    // Whole chunks are tested without a branch, which the compiler turns into vector code.
    let has_it = |chunk: &[i32]| chunk.iter().fold(false, |seen, other| seen | is_it(other));
    let start = from + 64 * genes[from..].chunks(64).take_while(|chunk| !has_it(chunk)).count();
    start + genes[start..].iter().take_while(|other| !is_it(other)).count()
}
