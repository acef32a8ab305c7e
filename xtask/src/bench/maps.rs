//! How the time and the memory of reading a map grow with its size.

use std::fmt::Write;
use std::io::Write as _;

use anyhow::{Result, ensure};
use formats::{Network, ReadOptions};

use super::{Arguments, best_time};
use crate::provenance::with_peak_memory;
use crate::sheet::{Sheet, optional, row, seconds};

const INTRODUCTION: &str = "\
One thread, best of up to five runs, from a file to the network. The map is a square grid whose
streets each bend once, with one street to a record. The larger size has ten times the points of the
smaller. `MB` is the peak memory of the whole process.";

/// About 180,000 and 1,800,000 points.
const SIDES: [usize; 2] = [245, 775];

/// A point's number and its coordinates.
type Stop = (usize, f64, f64);
/// A format's name, its first and last lines, and the records of a street.
type Style = (&'static str, [&'static str; 2], fn(&mut String, [Stop; 3]) -> std::fmt::Result);

const STYLES: [Style; 4] = [
    ("OSM XML", ["<osm>", "</osm>"], |out, stops| {
        // Each junction is written with the streets that leave it, as a join of extracts would have it.
        stops.iter().try_for_each(|(id, x, y)| {
            writeln!(out, r#"<node id="{id}" lat="{y:.7}" lon="{x:.7}"/>"#)
        })?;
        let [a, b, c] = stops.map(|stop| stop.0);
        writeln!(
            out,
            r#"<way id="{b}"><nd ref="{a}"/><nd ref="{b}"/><nd ref="{c}"/><tag k="highway" v="residential"/></way>"#
        )
    }),
    (
        "GeoJSON",
        [r#"{"type":"FeatureCollection","features":["#, r#"{"type":"Feature"}]}"#],
        |out, stops| {
            let points = stops.map(|(_, x, y)| [x, y]);
            writeln!(
                out,
                r#"{{"type":"Feature","geometry":{{"type":"LineString","coordinates":{points:.7?}}}}},"#
            )
        },
    ),
    ("GraphML", ["<graphml><graph>", "</graph></graphml>"], |out, stops| {
        let shape = stops.map(|(_, x, y)| format!("{x:.7} {y:.7}")).join(", ");
        let data = format!(
            r#"<data key="length">111.2</data><data key="geometry">LINESTRING ({shape})</data>"#
        );
        writeln!(out, r#"<edge source="{}" target="{}">{data}</edge>"#, stops[0].0, stops[2].0)
    }),
    ("DXF", ["0\nSECTION\n2\nENTITIES", "0\nENDSEC\n0\nEOF"], |out, stops| {
        writeln!(out, "0\nLWPOLYLINE")?;
        stops.iter().try_for_each(|(_, x, y)| writeln!(out, "10\n{x:.7}\n20\n{y:.7}"))
    }),
];

pub(super) fn run(arguments: &Arguments) -> Result<Sheet> {
    let mut sheet = Sheet::new(
        "Reading maps",
        INTRODUCTION,
        &["format", "points", "links", "file MB", "s", "MB"],
    );
    for style in STYLES.iter().filter(|style| arguments.starts(style.0)) {
        let mut measures = Vec::new();
        for side in SIDES {
            let (file, links) = (write_grid(style, side)?, 2 * side * (side - 1));
            let read = || {
                Network::open(file.path(), &ReadOptions::default(), &mut Vec::new())
                    .map(|it| it.graph.link_count())
            };
            let ((found, time), memory) = with_peak_memory(|| best_time(read));
            ensure!(found? == links, "the {} map does not have {links} links", style.0);
            let size = file.path().metadata()?.len() >> 20;
            sheet.rows.push(row![
                style.0,
                side * side + links,
                links,
                size,
                seconds(time),
                optional(memory)
            ]);
            measures.push(time);
        }
        sheet.summary.push(format!(
            "{}: ten times the map takes {:.1} times as long.",
            style.0,
            measures[1] / measures[0]
        ));
    }
    Ok(sheet)
}

fn write_grid((_, [first, last], street): &Style, side: usize) -> Result<tempfile::NamedTempFile> {
    let mut file = tempfile::NamedTempFile::new()?;
    writeln!(file, "{first}")?;
    let stop = |column: usize, row: usize, bend: f64| {
        (row * 2 * side + column, column as f64 * 5e-4 + bend, row as f64 * 5e-4 + bend)
    };
    for row in (0..side).map(|row| 2 * row) {
        let mut text = String::new();
        for column in (0..side).map(|column| 2 * column) {
            for (x, y) in [(1, 0), (0, 1)]
                .into_iter()
                .filter(|(x, y)| (column + 2 * x).max(row + 2 * y) < 2 * side)
            {
                street(
                    &mut text,
                    [
                        stop(column, row, 0.0),
                        stop(column + x, row + y, 1e-4),
                        stop(column + 2 * x, row + 2 * y, 0.0),
                    ],
                )?;
            }
        }
        file.write_all(text.as_bytes())?;
    }
    writeln!(file, "{last}")?;
    Ok(file)
}
