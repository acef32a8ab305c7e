//! A graph with all that its file says about it.

use graph_core::{Graph, Ids, LinkId, Step, VertexId};

use crate::{Error, Format, Note, ReadOptions, Scale, Text, dimacs, edge_list, names};

/// A place on a map or a drawing. `y` grows upward.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// The x coordinate or the longitude.
    pub x: f64,
    /// The y coordinate or the latitude.
    pub y: f64,
}

/// A graph in the user's names and units. Link `i` is the file's `i`th link, from 0.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Network {
    /// The graph, with integer costs.
    pub graph: Graph,
    /// The name of each vertex.
    pub ids: Ids,
    /// The way back from the graph's costs to the file's.
    pub scale: Scale,
    pub(crate) link_names: Vec<String>,
    pub(crate) points: Vec<Option<Point>>,
    /// Whether the file calls its coordinates longitude and latitude.
    pub(crate) geographic: bool,
}

/// Which costs a problem allows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signs {
    Any,
    NotNegative,
}

impl Network {
    /// Reads a CSV edge list, a DIMACS graph or one of Corberán's postman files, in linear time.
    /// A negative cost is an error.
    pub fn read(text: &Text, options: &ReadOptions, notes: &mut Vec<Note>) -> Result<Self, Error> {
        Self::read_with(text, options, Signs::NotNegative, notes)
    }

    /// As [`Network::read`], for problems that allow negative costs.
    pub fn read_signed(
        text: &Text,
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        Self::read_with(text, options, Signs::Any, notes)
    }

    fn read_with(
        text: &Text,
        options: &ReadOptions,
        signs: Signs,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        match options.format_of(text) {
            Format::Csv => edge_list::read(text, options, signs, notes),
            Format::Corberan => crate::corberan::read(text, notes),
            Format::Tsplib | Format::Solomon => {
                Err(text.error(None, "this is a tour or routing instance, not a list of links"))
            }
            Format::Dimacs => dimacs::read_graph(text, options, signs, notes),
        }
    }

    /// The vertex with this name, however Unicode spells its accents.
    pub fn vertex(&self, name: &str) -> Option<VertexId> {
        names::find(&self.ids, name)
    }

    /// A link's name, if it has one.
    pub fn link_name(&self, link: LinkId) -> Option<&str> {
        self.link_names.get(link.index()).map(String::as_str).filter(|name| !name.is_empty())
    }

    /// A vertex's coordinates, if it has any.
    pub fn point(&self, vertex: VertexId) -> Option<Point> {
        self.points.get(vertex.index()).copied().flatten()
    }

    /// For each step, whether it serves its link: it is the first cheapest pass on a required one.
    pub(crate) fn serving(&self, walk: &[Step]) -> Vec<bool> {
        let cost = |at: usize| self.graph.link(walk[at].link).cost_from(walk[at].from);
        let mut best = vec![None; self.graph.link_count()];
        for (at, step) in walk.iter().enumerate() {
            let best = &mut best[step.link.index()];
            if self.graph.link(step.link).required && best.is_none_or(|old| cost(at) < cost(old)) {
                *best = Some(at);
            }
        }
        walk.iter().enumerate().map(|(at, step)| best[step.link.index()] == Some(at)).collect()
    }

    /// Whether the coordinates are degrees of longitude and latitude: the file says so, and they are
    /// in range.
    pub fn is_geographic(&self) -> bool {
        let in_range = |point: &Point| point.x.abs() <= 180.0 && point.y.abs() <= 90.0;
        self.geographic && self.points.iter().flatten().all(in_range)
    }
}
