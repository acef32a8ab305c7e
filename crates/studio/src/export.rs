//! A walk as a file, by the command line's writers.

use formats::Route;
use graph_core::Step;

use crate::problem::Problem;
use crate::refusal::Refusal;

/// The media type and the content of the file.
pub(crate) fn write(format: &str, body: &[u8]) -> Result<(&'static str, Vec<u8>), Refusal> {
    let Problem { title, network, options, walk } = Problem::parse(body)?;
    let graph = &network.graph;
    let misfit = |cause: &dyn std::fmt::Display| {
        Refusal::bad_input(format_args!("the walk does not fit the drawing: {cause}"))
    };
    let walk: Option<Vec<Step>> = walk.iter().map(|pass| pass.step(graph)).collect();
    let walk = walk.ok_or_else(|| misfit(&"it takes a link that is not there"))?;
    let cost = postman::check(graph, &options, &walk).map_err(|cause| misfit(&cause))?;

    let mut dropped = Vec::new();
    if options.largest_component {
        dropped = postman::outside_largest_component(graph);
        dropped.retain(|&link| graph.link(link).required);
    }
    let caption = format!("Cost {}, steps {}", network.scale.amount(cost), walk.len());
    let mut route = Route::new(&network, &walk);
    (route.title, route.caption, route.stranded) = (&title, &caption, &dropped);

    let mut bytes = Vec::new();
    let (kind, written) = match format {
        "csv" => ("text/csv; charset=utf-8", route.write_csv(&mut bytes)),
        "svg" => ("image/svg+xml", route.write_svg(&mut bytes)),
        "geojson" => ("application/geo+json", route.write_geojson(&mut bytes)),
        "gpx" if network.is_geographic() => ("application/gpx+xml", route.write_gpx(&mut bytes)),
        "gpx" => return Err(Refusal::bad_input("GPX needs a map in longitude and latitude")),
        _ => return Err(Refusal::bad_input("the formats are csv, svg, geojson and gpx")),
    };
    written.map_err(Refusal::bad_input)?;
    Ok((kind, bytes))
}
