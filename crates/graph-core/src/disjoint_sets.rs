//! Union-find.

/// Disjoint sets over `0..len`, with union by size and path halving. Unlike petgraph's, it knows
/// each set's size.
#[derive(Clone, Debug)]
pub struct DisjointSets {
    /// An element's parent, or at a root the negated size of the set.
    parent: Vec<i32>,
}

impl DisjointSets {
    /// `len` sets of one element each.
    pub fn new(len: usize) -> Self {
        Self { parent: vec![-1; len] }
    }

    /// The element that stands for the set of `element`.
    #[inline]
    pub fn find(&mut self, mut element: usize) -> usize {
        while let Ok(parent) = usize::try_from(self.parent[element]) {
            let Ok(grandparent) = usize::try_from(self.parent[parent]) else { return parent };
            self.parent[element] = grandparent as i32;
            element = grandparent;
        }
        element
    }

    /// Joins two sets, and says whether they were apart.
    #[inline]
    pub fn union(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        if a != b {
            let (large, small) = if self.parent[a] <= self.parent[b] { (a, b) } else { (b, a) };
            self.parent[large] += self.parent[small];
            self.parent[small] = large as i32;
        }
        a != b
    }

    /// The size of the set of `element`.
    pub fn size(&mut self, element: usize) -> usize {
        let root = self.find(element);
        self.parent[root].unsigned_abs() as usize
    }
}
