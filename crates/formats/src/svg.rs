//! A route as an SVG picture.

use std::io::{self, Write};

use graph_core::{LinkId, Step, VertexId};

use crate::{Network, Point, layout};

const WIDTH: f64 = 1200.0;
const MARGIN: f64 = 90.0;
const HEADING: f64 = 70.0;
/// The longest walk whose passes are drawn one by one.
const MOST_PASSES: usize = 400;
/// The longest walk whose passes are numbered.
const MOST_NUMBERED: usize = 80;
/// The most vertices that are labelled.
const MOST_LABELLED: usize = 60;
const INK: &str = "#1f2937";
const HALO: &str =
    r#"stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke""#;

/// A picture of a network, and of a walk on it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RouteDrawing<'a> {
    /// The network. It is laid out if it has no coordinates.
    pub network: &'a Network,
    /// The walk, which may be empty.
    pub walk: &'a [Step],
    /// Links to mark as out of reach.
    pub stranded: &'a [LinkId],
    /// The heading.
    pub title: &'a str,
    /// The line below the heading.
    pub caption: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Unused,
    Stranded,
    Served,
    Deadhead,
}

impl Kind {
    /// From the bottom layer to the top.
    const ALL: [Self; 4] = [Self::Unused, Self::Stranded, Self::Served, Self::Deadhead];

    /// The legend's words, the colour, and the dashes.
    fn style(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Unused => ("not travelled", "#9ca3af", "2 5"),
            Self::Stranded => ("out of reach", "#be123c", "7 6"),
            Self::Served => ("served", "#2563eb", "none"),
            Self::Deadhead => ("deadhead", "#ea7c0c", "none"),
        }
    }
}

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
        distance(self.0[0], self.at(0.5)) * 2.0
    }
}

fn distance(a: Point, b: Point) -> f64 {
    (a.x - b.x).hypot(a.y - b.y)
}

fn moved(from: Point, angle: f64, length: f64) -> Point {
    Point { x: from.x + length * angle.cos(), y: from.y + length * angle.sin() }
}

fn bearing(from: Point, to: Point) -> f64 {
    (to.y - from.y).atan2(to.x - from.x)
}

/// Text that cannot become markup, without the characters that XML forbids.
fn escaped(text: &str) -> String {
    let allowed =
        |c: char| if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') { ' ' } else { c };
    let text: String = text.chars().map(allowed).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

impl<'a> RouteDrawing<'a> {
    /// A drawing with no heading.
    pub fn new(network: &'a Network, walk: &'a [Step]) -> Self {
        Self { network, walk, stranded: &[], title: "", caption: "" }
    }

    /// Writes the picture. A short walk has each pass drawn; a long one has each link
    /// drawn once.
    ///
    /// # Panics
    /// If the walk or the stranded links are not in the network's ids.
    pub fn write_svg(&self, mut out: impl Write) -> io::Result<()> {
        let (places, height) = fit(layout::places(self.network));
        let openings = self.openings(&places);
        let strands = self.strands();
        let curves = curves(&strands, &places, &openings);
        let width = (45.0 / (strands.len() as f64).sqrt()).clamp(0.3, 2.6);
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height:.0}" viewBox="0 0 {WIDTH} {height:.0}" font-family="Helvetica, Arial, sans-serif" fill="{INK}">
<title>{title}</title>
<rect width="100%" height="100%" fill="white"/>
<text x="32" y="42" font-size="22" font-weight="bold">{title}</text>
<text x="32" y="66" font-size="15">{}</text>"#,
            escaped(self.caption),
            title = escaped(self.title),
        )?;
        let mut legend = 32.0;
        for kind in Kind::ALL {
            let layer = || strands.iter().zip(&curves).filter(|(strand, _)| strand.kind == kind);
            if layer().next().is_none() {
                continue;
            }
            let (label, colour, dashes) = kind.style();
            let y = height - 26.0;
            writeln!(
                out,
                r#"<text x="{}" y="{:.0}" font-size="14">{label}</text>
<g fill="none" stroke="{colour}" stroke-width="{width:.1}" stroke-dasharray="{dashes}" stroke-linecap="round">
<path d="M{legend} {y:.0}h30" stroke-width="3"/>"#,
                legend + 38.0,
                y + 5.0
            )?;
            legend += 150.0;
            layer().try_for_each(|(strand, curve)| self.write_line(&mut out, strand, curve))?;
            writeln!(out, r#"</g><g fill="{colour}" font-size="11" text-anchor="middle">"#)?;
            layer().try_for_each(|(strand, curve)| write_marks(&mut out, strand, curve, colour))?;
            writeln!(out, "</g>")?;
        }
        self.write_vertices(&mut out, &places, &openings)?;
        writeln!(out, "</svg>")
    }

    fn strands(&self) -> Vec<Strand> {
        let graph = &self.network.graph;
        let by_pass = self.walk.len() <= MOST_PASSES;
        let mut kinds = vec![Kind::Unused; graph.link_count()];
        self.stranded.iter().for_each(|link| kinds[link.index()] = Kind::Stranded);
        let mut strands = Vec::new();
        let serving = self.network.serving(self.walk);
        for (index, &step) in self.walk.iter().enumerate() {
            let kind = if serving[index] { Kind::Served } else { Kind::Deadhead };
            let of_link = &mut kinds[step.link.index()];
            *of_link = if *of_link == Kind::Unused { kind } else { Kind::Deadhead };
            if by_pass {
                let number = (self.walk.len() <= MOST_NUMBERED).then_some(index + 1);
                strands.push(Strand { step, kind, number, has_arrow: true });
            }
        }
        for ((id, link), kind) in graph.links_with_ids().zip(kinds) {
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
            bearings[a].push(bearing(places[a], places[b]));
            bearings[b].push(bearing(places[b], places[a]));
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
        write!(out, r#" {:.1} {:.1}""#, d.x, d.y)?;
        match self.network.link_name(strand.step.link) {
            Some(name) => writeln!(out, "><title>{}</title></path>", escaped(name)),
            None => writeln!(out, "/>"),
        }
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
        let start = self.walk.first().map(|step| step.from.index());
        let end = self.walk.last().map(|step| step.to.index());
        for (vertex, &place) in places.iter().enumerate() {
            let (role, colour) = match (start == Some(vertex), end == Some(vertex)) {
                (true, true) => (" (start, end)", "#15803d"),
                (true, false) => (" (start)", "#15803d"),
                (false, true) => (" (end)", "#7e22ce"),
                (false, false) if is_labelled => ("", INK),
                (false, false) => continue,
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
            let mut spot = moved(place, gaps[vertex], 20.0);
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

/// Scales places to the page, north up, and gives the page's height.
fn fit(mut places: Vec<Point>) -> (Vec<Point>, f64) {
    let range = |axis: fn(&Point) -> f64| {
        let least = places.iter().map(axis).reduce(f64::min).unwrap_or(0.0);
        (least, places.iter().map(axis).fold(least, f64::max) - least)
    };
    let ((left, width), (bottom, height)) = (range(|p| p.x), range(|p| p.y));
    let zoom = ((WIDTH - 2.0 * MARGIN) / width.max(1e-12)).min(800.0 / height.max(1e-12));
    for place in &mut places {
        place.x = WIDTH / 2.0 + (place.x - left - width / 2.0) * zoom;
        place.y = HEADING + MARGIN + (height - (place.y - bottom)) * zoom;
    }
    (places, HEADING + 2.0 * MARGIN + height * zoom + 30.0)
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
        let (length, angle) = (distance(a, b), bearing(a, b));
        let spacing = (length * 0.16).clamp(2.0, 56.0).min(200.0 / count);
        for (rank, &at) in bundle.iter().enumerate() {
            let bend = (rank as f64 - (count - 1.0) / 2.0) * spacing;
            let control = |share: f64| {
                moved(moved(a, angle, length * share), angle + std::f64::consts::FRAC_PI_2, bend)
            };
            let mut points = if low == high {
                // Turned a little from the gap, which holds the label.
                let size = loop_size * (1.0 + rank as f64 / count);
                [a, moved(a, openings[low] + 0.5, size), moved(a, openings[low] + 1.6, size), a]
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
        let (middle, angle) = (curve.at(t), bearing(curve.at(t - 0.02), curve.at(t + 0.02)));
        let size = (length / 8.0).clamp(4.0, 7.0);
        let [a, b, c] = [0.0, 2.3, -2.3].map(|turn| moved(middle, angle + turn, size));
        let corners = format!("{:.1} {:.1} {:.1} {:.1} {:.1} {:.1}", a.x, a.y, b.x, b.y, c.x, c.y);
        writeln!(out, r#"<path d="M{corners}z"/>"#)?;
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
