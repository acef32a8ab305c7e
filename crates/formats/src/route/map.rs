//! A route on a map or a drawing as an SVG picture: each link once, in its own shape.

use std::io::{self, Write};

use graph_core::LinkId;

use super::Route;
use super::page::{Frame, HALO, INK, Kind, WIDTH, role, write_arrow};
use crate::Point;
use crate::geometry::{Surface, extent};

/// A one-way link has an arrow if it is drawn so long.
const ARROW_ROOM: f64 = 22.0;

impl Route<'_> {
    pub(super) fn write_map(&self, mut out: impl Write) -> io::Result<()> {
        let (network, kinds) = (self.network, self.kinds());
        let ids = || network.graph.links_with_ids().map(|(id, _)| id);
        let [low, high] = extent(ids().flat_map(|id| network.shape(id)));
        let flat = |point| network.surface.flatten(low.toward(high, 0.5), point);
        // Where a small area is served, the picture is of that and not of the whole map.
        let is_shown = |id: &LinkId| kinds[id.index()] != Kind::Unused || self.walk.is_empty();
        let frame =
            Frame::around(ids().filter(is_shown).flat_map(|id| network.shape(id)).map(flat));
        let drawn = |id| {
            network.shape(id).into_iter().map(|point| frame.place(flat(point))).collect::<Vec<_>>()
        };
        let line_width = (70.0 / (ids().filter(is_shown).count() as f64).sqrt()).clamp(0.6, 3.5);

        let mut page = frame.begin(&mut out, self, line_width)?;
        writeln!(
            out,
            r#"<clipPath id="map"><rect y="80" width="{WIDTH}" height="{:.0}"/></clipPath>"#,
            frame.height - 130.0
        )?;
        for kind in Kind::ALL.into_iter().filter(|kind| kinds.contains(kind)) {
            // Moves that were only on offer are no part of the drawing.
            let layer = || {
                ids().filter(|&id| {
                    kinds[id.index()] == kind && (kind != Kind::Unused || !network.is_free_move(id))
                })
            };
            if layer().next().is_none() {
                continue;
            }
            let colour = page.begin_layer(&mut out, kind)?;
            writeln!(out, r#"<g clip-path="url(#map)">"#)?;
            for id in layer() {
                write!(out, r#"<path d="M"#)?;
                drawn(id)
                    .iter()
                    .try_for_each(|point| write!(out, " {:.1} {:.1}", point.x, point.y))?;
                self.close_path(&mut out, id)?;
            }
            writeln!(out, r#"</g></g><g fill="{colour}" clip-path="url(#map)">"#)?;
            for shape in layer().filter(|&id| network.graph.link(id).is_one_way()).map(drawn) {
                let longest = shape
                    .windows(2)
                    .max_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])));
                if let Some(&[from, to]) =
                    longest.filter(|_| Surface::Plane.length(&shape) >= ARROW_ROOM)
                {
                    write_arrow(
                        &mut out,
                        from.toward(to, 0.5),
                        from.bearing(to),
                        2.0 + 1.7 * line_width,
                    )?;
                }
            }
            writeln!(out, "</g>")?;
        }

        self.write_stops(&mut out, |stop| Some(frame.place(flat(network.point(stop)?))))?;
        let mut ends: Vec<_> = self
            .walk
            .first()
            .map(|step| step.from)
            .into_iter()
            .chain(self.walk.last().map(|step| step.to))
            .collect();
        ends.dedup();
        for ((role, colour), point) in
            ends.into_iter().filter_map(|end| role(self.walk, end).zip(network.point(end)))
        {
            let Point { x, y } = frame.place(flat(point));
            writeln!(
                out,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="8" fill="{colour}" stroke="white" stroke-width="2"/>"#
            )?;
            writeln!(
                out,
                r#"<text x="{x:.1}" y="{:.1}" font-size="14" font-weight="bold" text-anchor="middle" fill="{colour}" {HALO}>{role}</text>"#,
                y - 14.0
            )?;
        }
        if network.is_geographic() {
            write_scale_bar(&mut out, &frame)?;
        }
        writeln!(out, "</svg>")
    }
}

fn write_scale_bar(out: &mut impl Write, frame: &Frame) -> io::Result<()> {
    let room = 160.0 / frame.zoom;
    let power = 10f64.powf(room.log10().floor());
    let metres = [5.0, 2.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&length| length <= room)
        .unwrap_or(power);
    let label =
        if metres >= 1000.0 { format!("{} km", metres / 1000.0) } else { format!("{metres} m") };
    let (width, y) = (metres * frame.zoom, frame.height - 24.0);
    let left = WIDTH - 32.0 - width;
    writeln!(
        out,
        r#"<path d="M{left:.1} {:.0}v6h{width:.1}v-6" fill="none" stroke="{INK}" stroke-width="1.5"/>"#,
        y - 6.0
    )?;
    writeln!(
        out,
        r#"<text x="{:.1}" y="{:.0}" font-size="14" text-anchor="end">{label}</text>"#,
        left - 8.0,
        y + 3.0
    )
}
