//! The routes of a fleet as a table and as a picture.

use std::io::{self, Write};

use graph_core::VertexId;

use super::Deliveries;
use crate::Point;
use crate::route::page::{Frame, INK, colour, escaped};
use crate::write_csv::inert;

/// Feasible routes, with all that their writers show. They take linear time.
#[derive(Clone, Copy, Debug)]
pub struct FleetTours<'a> {
    /// The instance.
    pub instance: &'a Deliveries,
    /// The customers of each route in order.
    pub routes: &'a [Vec<VertexId>],
    /// The heading of the picture.
    pub title: &'a str,
    /// The line below the heading.
    pub caption: &'a str,
}

impl FleetTours<'_> {
    /// Writes a row for each stop, with the depot at both ends of each route.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let Deliveries { sites, depot, demands, demand_scale, .. } = self.instance;
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record([
            "route", "stop", "id", "x", "y", "demand", "load", "distance", "total",
        ])?;
        for (number, route) in (1..).zip(self.routes) {
            let (mut last, mut load, mut total) = (*depot, 0, 0);
            for (stop, &vertex) in [depot].into_iter().chain(route).chain([depot]).enumerate() {
                let distance =
                    sites.distances.between(std::mem::replace(&mut last, vertex), vertex);
                (load, total) = (load + demands[vertex.index()], total + distance);
                let mut row =
                    vec![number.to_string(), stop.to_string(), inert(sites.ids.key(vertex)).into()];
                row.extend(sites.coordinate_cells(vertex));
                row.extend(
                    [demands[vertex.index()], load].map(|it| demand_scale.amount(it).to_string()),
                );
                row.extend([distance, total].map(|it| sites.scale.amount(it).to_string()));
                writer.write_record(row)?;
            }
        }
        writer.flush()
    }

    /// Writes a picture with a colour for each route, whose legs at the depot are dashed.
    pub fn write_svg(&self, mut out: impl Write) -> io::Result<()> {
        let Deliveries { sites, depot, demands, demand_scale, stated_capacity: capacity, .. } =
            self.instance;
        let places = sites.places();
        let frame = Frame::around(places.iter().copied());
        let place = |vertex: &VertexId| frame.place(places[vertex.index()]);
        let path = |stops: &mut dyn Iterator<Item = &VertexId>| -> String {
            stops.map(place).map(|Point { x, y }| format!("{x:.1},{y:.1} ")).collect()
        };
        let size = (110.0 / (places.len() as f64).sqrt()).clamp(0.8, 5.0);
        frame.write_heading(&mut out, self.title, self.caption)?;
        for (number, route) in self.routes.iter().enumerate() {
            let (colour, width) = (colour(number), size / 2.2);
            let load = route.iter().map(|vertex| demands[vertex.index()]).sum();
            let load = demand_scale.amount(load);
            writeln!(
                out,
                r#"<g fill="{colour}"><title>Route {}: load {load} of {capacity}</title>"#,
                number + 1
            )?;
            let line =
                format!(r#"<polyline fill="none" stroke="{colour}" stroke-linejoin="round""#);
            let ends = path(&mut route.last().into_iter().chain([depot]).chain(route.first()));
            writeln!(
                out,
                r#"{line} stroke-width="{:.1}" stroke-dasharray="5 4" points="{ends}"/>"#,
                width / 2.0
            )?;
            writeln!(
                out,
                r#"{line} stroke-width="{width:.1}" points="{}"/>"#,
                path(&mut route.iter())
            )?;
            for vertex in route {
                let (Point { x, y }, name) = (place(vertex), escaped(sites.ids.key(*vertex)));
                let demand = demand_scale.amount(demands[vertex.index()]);
                writeln!(
                    out,
                    r#"<circle cx="{x:.1}" cy="{y:.1}" r="{size:.1}"><title>{name}: demand {demand}, route {}</title></circle>"#,
                    number + 1
                )?;
            }
            writeln!(out, "</g>")?;
        }
        let (Point { x, y }, name) = (place(depot), escaped(sites.ids.key(*depot)));
        writeln!(
            out,
            r#"<rect x="{:.1}" y="{:.1}" width="16" height="16" fill="{INK}"><title>{name}: depot</title></rect></svg>"#,
            x - 8.0,
            y - 8.0
        )
    }
}
