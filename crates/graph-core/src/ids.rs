//! The user's own vertex ids.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::hash::Hash;

use crate::VertexId;

/// A two-way map between the user's own ids and vertices, numbered in order of first appearance.
/// A look-up takes constant expected time.
#[derive(Clone, Debug)]
pub struct Ids<K = String> {
    keys: Vec<K>,
    vertices: HashMap<K, VertexId>,
}

impl<K> Default for Ids<K> {
    fn default() -> Self {
        Self { keys: Vec::new(), vertices: HashMap::new() }
    }
}

impl<K: Hash + Eq + Clone> Ids<K> {
    /// A map with no ids.
    pub fn new() -> Self {
        Self::default()
    }

    /// The vertex of `key`: the next unused one if the key is new.
    pub fn intern(&mut self, key: K) -> VertexId {
        *self.vertices.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            VertexId::new(self.keys.len() - 1)
        })
    }

    /// The vertex of `key`, if it has one.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<VertexId>
    where
        K: Borrow<Q>,
    {
        self.vertices.get(key).copied()
    }

    /// The user's id of `vertex`.
    ///
    /// # Panics
    /// If the vertex is not from this map.
    pub fn key(&self, vertex: VertexId) -> &K {
        &self.keys[vertex.index()]
    }

    /// All ids, in the order of their vertices.
    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    /// The number of ids.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there are no ids.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }
}
