//! CSV node lists.

use std::collections::HashMap;

use graph_core::{Ids, VertexId};

use crate::columns::{Header, folded, is_named};
use crate::error::{Tally, quoted};
use crate::names::Names;
use crate::numbers::{Coordinates, Numbers, is_number};
use crate::table::{Preview, Table};
use crate::{Column, Error, FlowProblem, Network, Note, ReadOptions, Scale, Severity, Text};

/// Opens a node list whose header has an id and `column`.
pub(crate) fn open<'a>(
    text: &'a Text,
    options: &'a ReadOptions,
    column: Column,
) -> Result<(Table<'a>, Header<'a>), Error> {
    // The delimiter that was given is the edge list's.
    let preview = Preview::new(text, &ReadOptions::default())?;
    let names = |cells: &[String], column| is_named(column, cells, options);
    let start = preview.find(|it, _| names(&it.cells, Column::Id) && names(&it.cells, column));
    let Some(start) = start.or(preview.body(text).first()) else {
        return Err(text.error(None, "the file has no nodes"));
    };
    Ok((
        Table::below(text, start),
        Header::new(text, options, Some(start.line), start.cells.clone()),
    ))
}

/// Refuses a second row for one vertex.
pub(crate) fn claim(
    lines: &mut HashMap<VertexId, usize>,
    vertex: VertexId,
    name: &str,
    table: &Table<'_>,
) -> Result<(), Error> {
    lines.insert(vertex, table.line()).map_or(Ok(()), |first| {
        Err(table.error(format!("the node {} is already on line {first}", quoted(name))))
    })
}

/// Shows `visit` each row whose id is a vertex of the edge list, and returns the line of each such vertex.
pub(crate) fn read_rows(
    text: &Text,
    (table, id): (&mut Table<'_>, usize),
    ids: &Ids,
    notes: &mut Vec<Note>,
    mut visit: impl FnMut(&Table<'_>, VertexId),
) -> Result<HashMap<VertexId, usize>, Error> {
    let (names, mut lines, mut strangers) =
        (Names::of(ids.clone()), HashMap::new(), Tally::default());
    while table.advance()? {
        let Some(vertex) = names.get(table.cell(id)) else {
            strangers.add(table.line());
            continue;
        };
        claim(&mut lines, vertex, table.cell(id), table)?;
        visit(table, vertex);
    }
    if lines.is_empty() {
        return Err(text.error(None, "none of its nodes is a vertex of the edge list"));
    }
    table.finish(notes);
    notes.extend(strangers.note(text.name(), Severity::Note, "the node is on no link"));
    Ok(lines)
}

pub(crate) fn is_longitude(heading: &str) -> bool {
    let heading = folded(heading);
    heading.contains("lon") || heading.contains("lng")
}

impl Network {
    /// Takes coordinates from a node list with the columns `id`, `x` and `y`, in place of any that
    /// the network has. Nodes that are on no link are left out, with a note.
    pub fn read_nodes(
        &mut self,
        text: &Text,
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<(), Error> {
        let (mut table, mut header) = open(text, options, Column::X)?;
        let id = header.require(Column::Id, notes)?;
        let axes = [header.require(Column::X, notes)?, header.require(Column::Y, notes)?];
        let mut points = vec![None; self.ids.len()];
        let mut coordinates = Coordinates::new(options.decimal);
        read_rows(text, (&mut table, id), &self.ids, notes, |row, vertex| {
            points[vertex.index()] = coordinates.read(row, axes)
        })?;
        coordinates.finish(text, notes);
        if let Some(first) = points.iter().position(Option::is_none) {
            let count = points.iter().filter(|point| point.is_none()).count();
            let name = quoted(&self.ids.keys()[first]);
            let message = format!("vertices with no coordinates: {count}, such as {name}");
            notes.push(text.warning(None, message));
        }
        // The bends of a map would not fit the new places.
        (self.points, self.bends) = (points, Vec::new());
        self.set_surface(is_longitude(header.heading(axes[0])));
        Ok(())
    }
}

impl FlowProblem {
    /// Takes supplies from a node list with the columns `id` and `supply`, in place of any that the
    /// problem has. A node with a supply must be on an arc.
    pub fn read_nodes(
        &mut self,
        text: &Text,
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<(), Error> {
        let names = Names::of(self.ids.clone());
        let (mut table, mut header) = open(text, options, Column::Supply)?;
        let id = header.require(Column::Id, notes)?;
        let supply = header.require(Column::Supply, notes)?;
        let mut numbers = Numbers::new(text, table.delimiter(), options.decimal);
        let (mut rows, mut lines) = (Vec::new(), HashMap::new());
        while table.advance()? {
            let (name, cell) = (table.cell(id), table.cell(supply));
            match names.get(name) {
                Some(vertex) => {
                    claim(&mut lines, vertex, name, &table)?;
                    numbers.push(
                        if cell.is_empty() { "0" } else { cell },
                        table.line(),
                        "supply",
                    )?;
                    rows.push((vertex, table.line()));
                }
                None if matches!(cell, "" | "0") => {}
                // A row of units.
                None if rows.is_empty() && name.is_empty() && !is_number(cell) => {}
                None => return Err(table.error(format!("the node {} is on no arc", quoted(name)))),
            }
        }
        if rows.is_empty() {
            return Err(text.error(None, "none of its nodes is a vertex of the edge list"));
        }
        table.finish(notes);
        let mut supplies = vec![0; self.ids.len()];
        for ((vertex, line), amount) in rows.into_iter().zip(numbers.finish(notes)?) {
            supplies[vertex.index()] = Scale::default().cost(amount).ok_or_else(|| {
                text.error(Some(line), "a supply must be a whole number that fits 64 bits")
            })?;
        }
        self.supplies = supplies;
        Ok(())
    }
}
