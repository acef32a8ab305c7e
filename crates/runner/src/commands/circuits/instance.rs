//! The graph that a file and a report's options give. `verify` reads it the same way.

use std::path::Path;

use anyhow::{Result, bail};
use formats::report::{CircuitOptions, Options};
use formats::{Format, ResourceNetwork, RoutingInstance, Text};
use petgraph::graph::NodeIndex;
use petgraph::{EdgeType, Graph};

use crate::args::{Usage, unknown_vertex};
use crate::console;

pub(crate) struct Instance {
    pub(super) network: ResourceNetwork,
    /// The fleet and the time windows, if the file is a routing instance.
    pub(super) routing: Option<RoutingInstance>,
    pub(super) wanted: CircuitOptions,
    pub(super) root: Option<NodeIndex>,
    pub(super) target: Option<NodeIndex>,
}

impl Instance {
    pub(crate) fn read(file: &Path, asked: &Options) -> Result<Self> {
        let (input, wanted) = (&asked.input, asked.circuits.clone().unwrap_or_default());
        let (network, routing) = console::with_notes(|notes| {
            let text = Text::read(file, input, notes)?;
            let (mut network, routing) = match input.format_of(&text) {
                Format::Tsplib | Format::Solomon => {
                    let routing = RoutingInstance::read(&text, input, notes)?;
                    (ResourceNetwork::complete(&routing, wanted.undirected, &text)?, Some(routing))
                }
                _ => (ResourceNetwork::read(&text, input, notes)?, None),
            };
            if let Some(nodes) = &asked.nodes {
                network.read_nodes(&Text::read(Path::new(nodes), input, notes)?, input, notes)?;
            }
            Ok((network, routing))
        })?;
        let find = |role, name: &String| {
            network.vertex(name).ok_or_else(|| unknown_vertex(&network.ids, role, name))
        };
        let root = wanted.root.as_ref().map(|name| find("root", name)).transpose()?;
        let root = root.or(routing.as_ref().and_then(|routing| routing.depot));
        let target = wanted.to.as_ref().map(|name| find("target", name)).transpose()?;
        if root.is_none() && target.is_some() {
            bail!(Usage("--to needs --root, the vertex at which the paths start".into()));
        }
        let has_depot = routing.as_ref().is_some_and(|routing| routing.depot.is_some());
        if has_depot && wanted.undirected && target.is_none() {
            console::say(
                "note: --undirected omits routes with one customer, as they repeat a link",
            );
        }
        let [root, target] = [root, target].map(|end| end.map(|it| NodeIndex::new(it.index())));
        Ok(Self { network, routing, wanted, root, target })
    }

    pub(crate) fn is_undirected(&self) -> bool {
        self.network.is_undirected || self.wanted.undirected
    }

    /// The graph, with vertices and links at their positions in the file.
    pub(crate) fn graph<Ty: EdgeType>(&self) -> Graph<(), (), Ty> {
        let ResourceNetwork { ids, links, .. } = &self.network;
        let mut graph = Graph::with_capacity(ids.len(), links.len());
        for _ in ids.keys() {
            graph.add_node(());
        }
        for ends in links {
            let [from, to] = ends.map(|end| NodeIndex::new(end.index()));
            graph.add_edge(from, to, ());
        }
        graph
    }

    /// What the answers are called.
    pub(crate) fn noun(&self) -> &'static str {
        match &self.routing {
            _ if self.target.is_some() && self.target != self.root => "paths",
            Some(routing) if routing.depot.is_some() => "routes",
            _ => "circuits",
        }
    }
}
