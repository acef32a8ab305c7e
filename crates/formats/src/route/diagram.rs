//! A route on an abstract graph as an SVG picture: a short walk has each pass drawn and numbered.

use std::io::{self, Write};

use graph_core::{Step, VertexId};

use super::Route;
use super::page::{Frame, HALO, INK, Kind, WIDTH, escaped, role, write_arrow};
use crate::{Point, layout};

/// The longest walk whose passes are drawn one by one.
const MOST_PASSES: usize = 400;
/// The longest walk whose passes are numbered.
const MOST_NUMBERED: usize = 80;
/// The most vertices that are labelled.
const MOST_LABELLED: usize = 60;

/// One drawn line: a pass, or a whole link.
struct Strand {
    step: Step,
    kind: Kind,
    number: Option<usize>,
    has_arrow: bool,
}

/// A cubic Bézier curve.
struct Curve([Point; 4]);

impl Curve {
    fn at(&self, t: f64) -> Point {
        let s = 1.0 - t;
        let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
        let sum =
            |axis: fn(&Point) -> f64| self.0.iter().zip(weights).map(|(p, w)| axis(p) * w).sum();
        Point { x: sum(|p| p.x), y: sum(|p| p.y) }
    }

    fn length(&self) -> f64 {
        self.0[0].distance(self.at(0.5)) * 2.0
    }
}

impl Route<'_> {
    pub(super) fn write_diagram(&self, mut out: impl Write) -> io::Result<()> {
        let places = layout::places(self.network);
        let frame = Frame::around(places.iter().copied());
        let places: Vec<Point> = places.into_iter().map(|place| frame.place(place)).collect();
        let openings = self.openings(&places);
        let strands = self.strands();
        let curves = curves(&strands, &places, &openings);
        let mut page =
            frame.begin(&mut out, self, (45.0 / (strands.len() as f64).sqrt()).clamp(0.3, 2.6))?;
        for kind in
            Kind::ALL.into_iter().filter(|&kind| strands.iter().any(|strand| strand.kind == kind))
        {
            let layer = || strands.iter().zip(&curves).filter(|(strand, _)| strand.kind == kind);
            let colour = page.begin_layer(&mut out, kind)?;
            layer().try_for_each(|(strand, curve)| self.write_line(&mut out, strand, curve))?;
            writeln!(out, r#"</g><g fill="{colour}" font-size="11" text-anchor="middle">"#)?;
            layer().try_for_each(|(strand, curve)| write_marks(&mut out, strand, curve, colour))?;
            writeln!(out, "</g>")?;
        }
        self.write_vertices(&mut out, &places, &openings)?;
        self.write_stops(&mut out, |stop| Some(places[stop.index()]))?;
        writeln!(out, "</svg>")
    }

    fn strands(&self) -> Vec<Strand> {
        let graph = &self.network.graph;
        let by_pass = self.walk.len() <= MOST_PASSES;
        let mut strands = Vec::new();
        for (index, pass) in self.passes().into_iter().enumerate().filter(|_| by_pass) {
            let kind = if pass.serves { Kind::Served } else { Kind::Deadhead };
            let number = (self.walk.len() <= MOST_NUMBERED).then_some(index + 1);
            strands.push(Strand { step: pass.step, kind, number, has_arrow: true });
        }
        for ((id, link), kind) in graph.links_with_ids().zip(self.kinds()) {
            if !by_pass || matches!(kind, Kind::Unused | Kind::Stranded) {
                let step = Step { link: id, from: link.from, to: link.to };
                strands.push(Strand { step, kind, number: None, has_arrow: link.is_one_way() });
            }
        }
        strands
    }

    /// For each vertex, the direction of the widest gap between its links.
    fn openings(&self, places: &[Point]) -> Vec<f64> {
        let mut bearings = vec![Vec::new(); places.len()];
        for link in self.network.graph.links().iter().filter(|link| !link.is_loop()) {
            let (a, b) = (link.from.index(), link.to.index());
            bearings[a].push(places[a].bearing(places[b]));
            bearings[b].push(places[b].bearing(places[a]));
        }
        let widest = |mut angles: Vec<f64>| {
            angles.sort_by(f64::total_cmp);
            angles.extend(angles.first().map(|first| first + std::f64::consts::TAU));
            let gap = angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
            gap.map_or(0.0, |gap| (gap[0] + gap[1]) / 2.0)
        };
        bearings.into_iter().map(widest).collect()
    }

    fn write_line(&self, out: &mut impl Write, strand: &Strand, curve: &Curve) -> io::Result<()> {
        let [a, b, c, d] = curve.0;
        write!(out, r#"<path d="M{:.1} {:.1}"#, a.x, a.y)?;
        if a != b {
            write!(out, "C{:.1} {:.1} {:.1} {:.1}", b.x, b.y, c.x, c.y)?;
        }
        write!(out, r#" {:.1} {:.1}"#, d.x, d.y)?;
        self.close_path(out, strand.step.link)
    }

    fn write_vertices(
        &self,
        out: &mut impl Write,
        places: &[Point],
        gaps: &[f64],
    ) -> io::Result<()> {
        let is_labelled = places.len() <= MOST_LABELLED;
        let name = |vertex: usize| escaped(self.network.ids.key(VertexId::new(vertex)));
        if places.len() <= 1000 {
            let radius = if is_labelled { 5.0 } else { 2.5 };
            for (vertex, Point { x, y }) in places.iter().enumerate() {
                let title = name(vertex);
                let shape = format!(r#"cx="{x:.1}" cy="{y:.1}" r="{radius}""#);
                writeln!(out, r#"<circle {shape} stroke="white"><title>{title}</title></circle>"#)?;
            }
        }
        for (vertex, &place) in places.iter().enumerate() {
            let (role, colour) = match role(self.walk, VertexId::new(vertex)) {
                Some((role, colour)) => (format!(" ({role})"), colour),
                None if is_labelled => (String::new(), INK),
                None => continue,
            };
            if !role.is_empty() {
                let shape = format!(r#"cx="{:.1}" cy="{:.1}" r="9""#, place.x, place.y);
                writeln!(
                    out,
                    r#"<circle {shape} fill="{colour}" stroke="white" stroke-width="2"/>"#
                )?;
            }
            let label = format!("{}{role}", name(vertex));
            // The label is centred in the gap, and kept on the page.
            let half = (label.chars().count() as f64 * 4.0).min(WIDTH / 4.0);
            let mut spot = place.moved(gaps[vertex], 20.0);
            let wanted = spot.x + half * gaps[vertex].cos();
            let x = wanted.clamp(half + 12.0, WIDTH - half - 12.0);
            if (x - wanted).abs() > 6.0 {
                spot.y = place.y + 24f64.copysign(gaps[vertex].sin());
            }
            writeln!(
                out,
                r#"<text x="{x:.1}" y="{:.1}" font-size="14" font-weight="bold" text-anchor="middle" fill="{colour}" {HALO}>{label}</text>"#,
                spot.y + 5.0
            )?;
        }
        Ok(())
    }
}

/// Fans out the strands between the same two vertices, and nests the loops at one.
fn curves(strands: &[Strand], places: &[Point], openings: &[f64]) -> Vec<Curve> {
    let pair = |&at: &usize| {
        let Step { from, to, .. } = strands[at].step;
        (from.min(to).index(), from.max(to).index())
    };
    let mut order: Vec<usize> = (0..strands.len()).collect();
    order.sort_by_key(|at| (pair(at), strands[*at].step.link));
    let loop_size = (500.0 / (places.len() as f64).sqrt()).clamp(4.0, 85.0);
    let mut curves: Vec<Curve> = strands.iter().map(|_| Curve([Point::default(); 4])).collect();
    for bundle in order.chunk_by(|a, b| pair(a) == pair(b)) {
        let (low, high) = pair(&bundle[0]);
        let (a, b, count) = (places[low], places[high], bundle.len() as f64);
        let (length, angle) = (a.distance(b), a.bearing(b));
        let spacing = (length * 0.16).clamp(2.0, 56.0).min(200.0 / count);
        for (rank, &at) in bundle.iter().enumerate() {
            let bend = (rank as f64 - (count - 1.0) / 2.0) * spacing;
            let control = |share: f64| {
                a.moved(angle, length * share).moved(angle + std::f64::consts::FRAC_PI_2, bend)
            };
            let mut points = if low == high {
                // Turned a little from the gap, which holds the label.
                let size = loop_size * (1.0 + rank as f64 / count);
                [a, a.moved(openings[low] + 0.5, size), a.moved(openings[low] + 1.6, size), a]
            } else if bend == 0.0 {
                [a, a, b, b]
            } else {
                [a, control(0.25), control(0.75), b]
            };
            if strands[at].step.from.index() != low {
                points.reverse();
            }
            curves[at] = Curve(points);
        }
    }
    curves
}

/// The arrow and the step number, where the line has room for them.
fn write_marks(
    out: &mut impl Write,
    strand: &Strand,
    curve: &Curve,
    colour: &str,
) -> io::Result<()> {
    let length = curve.length();
    let number = strand.number.filter(|_| length >= 42.0);
    if strand.has_arrow && length >= 16.0 {
        let t = if number.is_some() { 0.5 + (20.0 / length).min(0.28) } else { 0.55 };
        write_arrow(
            out,
            curve.at(t),
            curve.at(t - 0.02).bearing(curve.at(t + 0.02)),
            (length / 8.0).clamp(4.0, 7.0),
        )?;
    }
    if let Some(number) = number {
        let Point { x, y } = curve.at(if length < 80.0 { 0.42 } else { 0.5 });
        writeln!(
            out,
            r#"<rect x="{:.1}" y="{:.1}" width="18" height="16" rx="8" fill="white" stroke="{colour}"/><text x="{x:.1}" y="{:.1}" fill="{INK}">{number}</text>"#,
            x - 9.0,
            y - 8.0,
            y + 4.0
        )?;
    }
    Ok(())
}
