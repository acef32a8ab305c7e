//! The postman problem that a file and a report's options pose. `verify` poses it the same way.

use std::path::Path;

use anyhow::{Result, bail};
use formats::report::Options;
use formats::{Network, Text};
use graph_core::{Graph, LinkId, VertexId};
use postman::End;

use crate::args::unknown_vertex;
use crate::console;

pub(crate) struct Instance {
    pub(crate) network: Network,
    /// The solver's graph: the network's vertices, and those of its links that are in play.
    pub(crate) graph: Graph,
    pub(crate) options: postman::Options,
    /// For each of the solver's links, the file's. In rising order.
    kept: Vec<LinkId>,
}

impl Instance {
    pub(crate) fn read(file: &Path, asked: &Options) -> Result<Self> {
        let mut network = console::with_notes(|notes| {
            let text = Text::read(file, &asked.input, notes)?;
            let mut network = Network::read(&text, &asked.input, notes)?;
            if let Some(nodes) = &asked.nodes {
                let text = Text::read(Path::new(nodes), &asked.input, notes)?;
                network.read_nodes(&text, &asked.input, notes)?;
            }
            Ok(network)
        })?;
        if asked.all_required {
            let mut graph = Graph::new(network.graph.vertex_count());
            graph.extend(network.graph.links().iter().map(|link| link.with_required(true)));
            network.graph = graph;
        }
        let in_play =
            network.graph.links_with_ids().filter(|it| it.1.required || !asked.required_only);
        let kept = in_play.clone().map(|(id, _)| id).collect();
        let mut graph = Graph::new(network.graph.vertex_count());
        graph.extend(in_play.map(|(_, &link)| link));

        let find = |role, name: &Option<String>| name.as_ref().map(|it| vertex(&network, role, it));
        let mut options = postman::Options::new();
        options.start = find("start", &asked.start).transpose()?;
        options.largest_component = asked.largest_component;
        options.end = match (find("end", &asked.end).transpose()?, asked.open) {
            (Some(_), true) => bail!("a walk cannot have both a fixed end and an open one"),
            (Some(end), false) => End::At(end),
            (None, true) => End::Free,
            (None, false) => End::Closed,
        };
        Ok(Self { network, graph, options, kept })
    }

    /// The file's link for one of the solver's.
    pub(crate) fn in_file(&self, link: LinkId) -> LinkId {
        self.kept[link.index()]
    }

    /// The solver's link for a position in the file, if it is in play.
    pub(crate) fn in_graph(&self, position: usize) -> Option<LinkId> {
        self.kept.binary_search_by_key(&position, |link| link.index()).ok().map(LinkId::new)
    }
}

fn vertex(network: &Network, role: &str, name: &str) -> Result<VertexId> {
    network.vertex(name).ok_or_else(|| unknown_vertex(&network.ids, role, name))
}
