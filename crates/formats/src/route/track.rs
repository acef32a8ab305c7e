//! A route for navigation devices and for GIS.

use std::io::{self, Write};

use graph_core::LinkId;
use serde::Serialize;

use super::Route;
use super::page::escaped;
use crate::{Amount, Point};

#[derive(Serialize)]
struct Properties<'a> {
    order: Option<usize>,
    link: usize,
    from: &'a str,
    to: &'a str,
    name: Option<&'a str>,
    cost: Amount,
    kind: &'a str,
}

impl Route<'_> {
    /// Writes a GPX 1.1 track that follows each link's shape in the order travelled.
    ///
    /// It fails unless the network [is placed](crate::Network::is_placed) and
    /// [geographic](crate::Network::is_geographic).
    pub fn write_gpx(&self, mut out: impl Write) -> io::Result<()> {
        if !(self.network.is_placed() && self.network.is_geographic()) {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "GPX needs longitudes and latitudes in degrees",
            ));
        }
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            out,
            r#"<gpx version="1.1" creator="Giro" xmlns="http://www.topografix.com/GPX/1/1">"#
        )?;
        for (&stop, Point { x, y }) in
            self.stops.iter().filter_map(|stop| Some((stop, self.network.point(*stop)?)))
        {
            let name = escaped(self.network.ids.key(stop));
            writeln!(out, r#"<wpt lat="{y:.7}" lon="{x:.7}"><name>{name}</name></wpt>"#)?;
        }
        writeln!(
            out,
            "<trk><name>{}</name><desc>{}</desc><trkseg>",
            escaped(self.title),
            escaped(self.caption)
        )?;
        for (place, pass) in self.passes().iter().enumerate() {
            for Point { x, y } in self.trace(pass).into_iter().skip(place.min(1)) {
                // The schema allows −180, but not 180.
                writeln!(
                    out,
                    r#"<trkpt lat="{y:.7}" lon="{:.7}"/>"#,
                    if x == 180.0 { -x } else { x }
                )?;
            }
        }
        writeln!(out, "</trkseg></trk></gpx>")
    }

    /// Writes a GeoJSON line for each step, then one for each stranded link. The properties are
    /// `order`, `link`, `from`, `to`, `name`, `cost`, and `kind`: `served`, `deadhead` or `dropped`.
    ///
    /// It fails unless the network [is placed](crate::Network::is_placed).
    pub fn write_geojson(&self, mut out: impl Write) -> io::Result<()> {
        let network = self.network;
        if !network.is_placed() {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "GeoJSON needs coordinates for every vertex",
            ));
        }
        let properties = |order, link: LinkId, ends: [_; 2], cost, kind| {
            let [from, to] = ends.map(|end| network.ids.key(end).as_str());
            Properties {
                order,
                link: link.index(),
                from,
                to,
                name: network.link_name(link),
                cost: network.scale.amount(cost),
                kind,
            }
        };
        let steps = self.passes().into_iter().zip(1..).map(|(pass, order)| {
            let kind = if pass.serves { "served" } else { "deadhead" };
            (
                properties(
                    Some(order),
                    pass.step.link,
                    [pass.step.from, pass.step.to],
                    pass.cost,
                    kind,
                ),
                self.trace(&pass),
            )
        });
        let dropped = self.stranded.iter().map(|&id| {
            let link = network.graph.link(id);
            (properties(None, id, [link.from, link.to], link.cost, "dropped"), network.shape(id))
        });
        write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
        for (place, (properties, shape)) in steps.chain(dropped).enumerate() {
            write!(
                out,
                "{}\n{{\"type\":\"Feature\",\"properties\":",
                if place == 0 { "" } else { "," }
            )?;
            serde_json::to_writer(&mut out, &properties)?;
            write!(out, r#","geometry":{{"type":"LineString","coordinates":"#)?;
            serde_json::to_writer(
                &mut out,
                &shape.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>(),
            )?;
            write!(out, "}}}}")?;
        }
        writeln!(out, "\n]}}")
    }
}
