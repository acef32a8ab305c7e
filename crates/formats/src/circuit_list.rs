//! Circuits and paths, one a line.

use std::io::{self, Write};

use graph_core::Ids;

use crate::Amount;
use crate::write_csv::inert;

/// The form of a [`CircuitList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListStyle {
    /// The vertices, with spaces between them. A name with a space or a quote is a JSON string.
    Text,
    /// An object with `vertices`, `links` and `totals`.
    JsonLines,
    /// The columns `vertices`, as in the text, and `links`, then one for each total.
    Csv,
}

/// Writes circuits one at a time. It keeps no state, so threads can share it.
///
/// ```
/// let mut ids = graph_core::Ids::new();
/// ids.intern("mill".to_owned());
/// ids.intern("old ford".to_owned());
/// let list = formats::CircuitList::new(formats::ListStyle::Text, &ids, []);
/// let mut line = Vec::new();
/// list.write(&mut line, [0, 1], [4, 2], [])?;
/// assert_eq!(line, b"mill \"old ford\"\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CircuitList {
    style: ListStyle,
    /// Both lists are quoted once, since a name may be written billions of times.
    vertices: Vec<String>,
    totals: Vec<String>,
}

impl CircuitList {
    /// A list on these vertices, with a total for each of the named resources. Takes linear time.
    pub fn new<'a>(style: ListStyle, ids: &Ids, totals: impl IntoIterator<Item = &'a str>) -> Self {
        let is_json = style == ListStyle::JsonLines;
        let is_special = |c: char| c.is_whitespace() || c.is_control() || c == '"';
        let vertex = |name: &String| match is_json || name.contains(is_special) {
            true => json_string(name),
            false => name.clone(),
        };
        let total = |name| if is_json { json_string(name) } else { csv_cell(name) };
        let vertices = ids.keys().iter().map(vertex).collect();
        Self { style, vertices, totals: totals.into_iter().map(total).collect() }
    }

    /// Writes what comes before the first circuit, if anything.
    pub fn write_header(&self, mut out: impl Write) -> io::Result<()> {
        if self.style != ListStyle::Csv {
            return Ok(());
        }
        write!(out, "vertices,links")?;
        self.totals.iter().try_for_each(|name| write!(out, ",{name}"))?;
        writeln!(out)
    }

    /// Writes one circuit. Whatever the style does not show is not asked for.
    ///
    /// # Panics
    /// If there is no such vertex.
    pub fn write(
        &self,
        out: &mut impl Write,
        vertices: impl IntoIterator<Item = usize>,
        links: impl IntoIterator<Item = usize>,
        totals: impl IntoIterator<Item = Amount>,
    ) -> io::Result<()> {
        let names = vertices.into_iter().map(|vertex| self.vertices[vertex].as_str());
        match self.style {
            ListStyle::Text => join(out, b' ', names, |out, it| out.write_all(it.as_bytes()))?,
            ListStyle::JsonLines => {
                out.write_all(br#"{"vertices":["#)?;
                join(out, b',', names, |out, name| out.write_all(name.as_bytes()))?;
                out.write_all(br#"],"links":["#)?;
                join(out, b',', links, |out, link| write!(out, "{link}"))?;
                out.write_all(br#"],"totals":{"#)?;
                let totals = self.totals.iter().zip(totals);
                join(out, b',', totals, |out, (name, total)| write!(out, "{name}:{total}"))?;
                out.write_all(b"}}")?;
            }
            ListStyle::Csv => {
                write!(out, "{},", csv_cell(&names.collect::<Vec<_>>().join(" ")))?;
                join(out, b' ', links, |out, link| write!(out, "{link}"))?;
                totals.into_iter().try_for_each(|total| write!(out, ",{total}"))?;
            }
        }
        out.write_all(b"\n")
    }
}

fn join<W: Write, T>(
    out: &mut W,
    separator: u8,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    items.into_iter().enumerate().try_for_each(|(index, item)| {
        if index > 0 {
            out.write_all(&[separator])?;
        }
        write(out, item)
    })
}

fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// A cell for text that has no line break.
fn csv_cell(text: &str) -> String {
    let text = inert(text);
    if text.contains([',', '"']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into()
    }
}
