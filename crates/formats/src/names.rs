//! Vertex names.

use std::collections::HashMap;

use graph_core::{Ids, VertexId};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::quoted;
use crate::{Amount, Note, Scale, Text};

/// Numbers the vertices of a file. An accented letter is one letter however Unicode spells it, and
/// the first spelling is kept.
#[derive(Default)]
pub(crate) struct Names {
    pub(crate) ids: Ids,
    /// The composed forms of those ids that are not composed.
    composed: HashMap<String, VertexId>,
}

impl Names {
    pub(crate) fn of(ids: Ids) -> Self {
        let keys = ids.keys().iter().enumerate().filter(|(_, key)| !is_nfc(key));
        let composed = keys.map(|(at, key)| (key.nfc().collect(), VertexId::new(at))).collect();
        Self { ids, composed }
    }

    pub(crate) fn get(&self, name: &str) -> Option<VertexId> {
        self.ids.get(name).or_else(|| {
            let composed: String = (!name.is_ascii()).then(|| name.nfc().collect())?;
            self.ids.get(&composed).or_else(|| self.composed.get(&composed).copied())
        })
    }

    pub(crate) fn intern(&mut self, name: &str) -> VertexId {
        self.get(name).unwrap_or_else(|| {
            let vertex = self.ids.intern(name.to_owned());
            if !name.is_ascii() && !is_nfc(name) {
                self.composed.insert(name.nfc().collect(), vertex);
            }
            vertex
        })
    }

    /// Warns of two names that were probably meant as one, such as `Mill` and `mill`, or `7` and
    /// `7.0`.
    pub(crate) fn warn_of_lookalikes(&self, text: &Text, notes: &mut Vec<Note>) {
        let mut seen: HashMap<String, &String> = HashMap::new();
        for name in self.ids.keys() {
            let Some(key) = usual_spelling(name) else { continue };
            let known = self.ids.get(&key).map(|it| self.ids.key(it)).filter(|&it| it != name);
            if let Some(other) = known.or_else(|| seen.insert(key, name)) {
                let (a, b) = (quoted(other), quoted(name));
                let message = format!("{a} and {b} look alike, but are different vertices");
                return notes.push(text.warning(None, message));
            }
        }
    }
}

/// A name without its capitals, final full stop or spreadsheet number format, if it may have any.
fn usual_spelling(name: &str) -> Option<String> {
    if name.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_lowercase()) {
        return None;
    }
    let number = name.contains(['.', ',', 'E']).then(|| Amount::parse(&name.replace(',', ".")));
    let lower = || name.trim_end_matches('.').nfkc().flat_map(char::to_lowercase).collect();
    // An id such as 1E999 is not worth a thousand digits.
    let whole = number.flatten().and_then(|number| Scale::default().cost(number));
    Some(whole.map_or_else(lower, |whole| whole.to_string()))
}

/// The vertex of a name, however its accents are spelt. Takes linear time if there is no exact match.
pub(crate) fn find(ids: &Ids, name: &str) -> Option<VertexId> {
    let is_same = |key: &String| key.nfc().eq(name.nfc());
    ids.get(name).or_else(|| ids.keys().iter().position(is_same).map(VertexId::new))
}
