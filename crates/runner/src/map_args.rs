//! The arguments of the commands that read street maps and drawings.

use anyhow::{Result, ensure};
use formats::{Amount, Network, Point, ReadOptions, Travel};
use graph_core::VertexId;

use crate::args::{Common, one_of, unknown_vertex};
use crate::console;

/// A place further than this from every junction, in metres, is taken for a slip.
const MAX_SNAP: f64 = 10_000.0;

#[derive(clap::Args)]
pub(crate) struct MapArgs {
    /// Who travels an OpenStreetMap extract [default: drive]
    #[arg(long, value_parser = one_of::<Travel>(&["drive", "bike", "walk"]), help_heading = "Maps and drawings")]
    network: Option<Travel>,
    /// Join points of DXF or GeoJSON that are this close: in metres, or in a drawing's units
    #[arg(long, value_name = "DISTANCE", help_heading = "Maps and drawings")]
    snap: Option<Amount>,
    /// Read only this layer of a DXF drawing; may be repeated
    #[arg(long, value_name = "NAME", help_heading = "Maps and drawings")]
    layer: Vec<String>,
    /// Allow straight moves between the shapes of DXF or GeoJSON, as a cutter makes
    #[arg(long, help_heading = "Maps and drawings")]
    free_moves: bool,
}

impl MapArgs {
    pub(crate) fn apply(&self, options: &mut ReadOptions) {
        (options.network, options.snap, options.free_moves) =
            (self.network, self.snap, self.free_moves);
        options.layers.clone_from(&self.layer);
    }
}

/// So many finite numbers with commas between them.
pub(crate) fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let number = |part: &str| part.trim().parse().ok().filter(|number: &f64| number.is_finite());
    text.split(',').map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

/// The vertex of this name. If `name` is a place instead, the nearest of the `junctions`, whose
/// name then replaces it.
pub(crate) fn locate(
    network: &Network,
    role: &str,
    name: &mut String,
    junctions: impl FnOnce() -> Vec<VertexId>,
) -> Result<VertexId> {
    if let Some(vertex) = network.vertex(name) {
        return Ok(vertex);
    }
    let is_geographic = network.is_geographic();
    let place = numbers(name)
        .map(|[a, b]| if is_geographic { Point { x: b, y: a } } else { Point { x: a, y: b } });
    let nearest = place.and_then(|place| network.nearest(place, junctions()));
    let (vertex, distance) = nearest.ok_or_else(|| unknown_vertex(&network.ids, role, name))?;
    ensure!(
        !is_geographic || distance <= MAX_SNAP,
        "the {role} {name:?} is {:.0} km from the nearest junction; give the latitude first, then the longitude",
        distance / 1000.0
    );
    name.clone_from(network.ids.key(vertex));
    let distance =
        if is_geographic { format!("{distance:.0} m") } else { format!("{distance:.3}") };
    console::say(format_args!("note: the {role} is the junction {name:?}, {distance} away"));
    Ok(vertex)
}

/// Refuses, before the solve, an output that needs coordinates which the network lacks.
pub(crate) fn check_outputs(common: &Common, network: &Network) -> Result<()> {
    let file = common.file.display();
    ensure!(
        network.is_placed() || !(common.writes("gpx") || common.writes("geojson")),
        "{file}: GPX and GeoJSON need coordinates for every vertex; give them with --nodes, or write .svg or .csv"
    );
    ensure!(
        network.is_geographic() || !common.writes("gpx"),
        "{file}: GPX needs degrees of longitude and latitude, but these coordinates are projected or have no stated unit; \
         convert them to WGS 84 (in a CSV, head the columns lon and lat), or write .geojson, .svg or .csv"
    );
    Ok(())
}
