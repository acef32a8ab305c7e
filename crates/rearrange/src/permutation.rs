//! Permutations, from numbers or from two gene orders.

use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;

use graph_core::MAX_ELEMENTS;

use crate::Sign;

/// A breakpoint graph has up to two edges a gene, and two more.
const MAX_GENES: usize = MAX_ELEMENTS / 2 - 1;

/// One of two gene orders. A lone permutation is the source, and 1 to n its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The order to be rearranged.
    Source,
    /// The order to arrive at.
    Target,
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Source { "source" } else { "target" })
    }
}

/// Why some genes make no permutation. `G` names a gene.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error<G = usize> {
    /// This order has this gene twice.
    #[error("gene {1} is repeated in the {0}")]
    Repeated(Side, G),
    /// This order lacks this gene, which the other has.
    #[error("gene {1} is missing from the {0}")]
    Missing(Side, G),
    /// There are too many genes.
    #[error("more than {MAX_GENES} genes")]
    TooLarge,
}

/// An order of the genes 1 to n, with or without signs. Each way to make one takes linear time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Permutation {
    genes: Vec<i32>,
    is_signed: bool,
}

impl Permutation {
    /// A permutation of 1 to n whose strands are unknown.
    pub fn unsigned(genes: &[usize]) -> Result<Self, Error> {
        Self::between(genes, &(1..=genes.len()).collect::<Vec<_>>())
    }

    /// A permutation of 1 to n in which a gene on the other strand is negative.
    pub fn signed(genes: &[i32]) -> Result<Self, Error> {
        let named = genes.iter().map(|&gene| (gene.unsigned_abs() as usize, Sign::of(gene)));
        let sorted = (1..=genes.len()).map(|gene| (gene, Sign::Plus));
        Self::between_signed(&named.collect::<Vec<_>>(), &sorted.collect::<Vec<_>>())
    }

    /// The permutation whose sorting turns `source` into `target`. Gene g is `target[g − 1]`.
    ///
    /// ```
    /// let order = rearrange::Permutation::between(&["cox1", "atp6", "nad2"], &["atp6", "nad2", "cox1"]);
    /// assert_eq!(order.unwrap().genes(), [3, 1, 2]);
    /// ```
    pub fn between<G: Clone + Eq + Hash>(source: &[G], target: &[G]) -> Result<Self, Error<G>> {
        if source.len().max(target.len()) > MAX_GENES {
            return Err(Error::TooLarge);
        }
        let index = |side, order| {
            let mut places = HashMap::new();
            for (gene, place) in <[G]>::iter(order).zip(1..) {
                if places.insert(gene, place).is_some() {
                    return Err(Error::Repeated(side, gene.clone()));
                }
            }
            Ok(places)
        };
        let (in_source, in_target) = (index(Side::Source, source)?, index(Side::Target, target)?);
        if let Some(gene) = target.iter().find(|gene| !in_source.contains_key(gene)) {
            return Err(Error::Missing(Side::Source, gene.clone()));
        }
        let number = |gene| {
            in_target.get(gene).copied().ok_or_else(|| Error::Missing(Side::Target, G::clone(gene)))
        };
        Ok(Self { genes: source.iter().map(number).collect::<Result<_, _>>()?, is_signed: false })
    }

    /// [`between`](Self::between) for genes with strands. A gene is negative if its two differ.
    pub fn between_signed<G: Clone + Eq + Hash>(
        source: &[(G, Sign)],
        target: &[(G, Sign)],
    ) -> Result<Self, Error<G>> {
        let names =
            |order: &[(G, Sign)]| order.iter().map(|gene| gene.0.clone()).collect::<Vec<_>>();
        let mut genes = Self::between(&names(source), &names(target))?.genes;
        for (gene, (_, sign)) in genes.iter_mut().zip(source) {
            if *sign != target[*gene as usize - 1].1 {
                *gene = -*gene;
            }
        }
        Ok(Self { genes, is_signed: true })
    }

    /// The genes in order. All are positive if the permutation is unsigned.
    pub fn genes(&self) -> &[i32] {
        &self.genes
    }

    /// Whether signs must be sorted too.
    pub fn is_signed(&self) -> bool {
        self.is_signed
    }

    /// The genes between the caps 0 and n + 1.
    pub(crate) fn capped(&self) -> Vec<i32> {
        [&[0], &self.genes[..], &[self.genes.len() as i32 + 1]].concat()
    }
}
