//! Decompositions as SVG pictures, with a colour for each cycle.

use std::collections::HashMap;
use std::io::{self, Write};

use graph_core::Step;

use super::CycleGraph;
use crate::route::page::{colour, escaped, open_svg};
use crate::{Point, layout};

const WIDTH: f64 = 1200.0;
const MARGIN: f64 = 60.0;
const HEADING: f64 = 80.0;
/// The most vertices that are marked and labelled.
const MOST_LABELLED: usize = 210;

/// A picture of a graph's cycles. Links of the second colour are dashed.
#[derive(Clone, Copy, Debug)]
pub struct DecompositionDrawing<'a> {
    /// The graph. It is laid out if it has no coordinates.
    pub graph: &'a CycleGraph,
    /// The cycles, in the graph's ids.
    pub cycles: &'a [Vec<Step>],
    /// The heading, and the line below it.
    pub heading: [&'a str; 2],
}

/// A picture of a breakpoint graph: the vertices in a row, black edges along it and grey ones as arcs.
#[derive(Clone, Copy, Debug)]
pub struct BreakpointDrawing<'a> {
    /// The vertices' labels, from left to right.
    pub labels: &'a [String],
    /// The number of black edges, which have the lowest ids.
    pub breakpoints: usize,
    /// The cycles.
    pub cycles: &'a [Vec<Step>],
    /// The heading, and the line below it.
    pub heading: [&'a str; 2],
}

impl DecompositionDrawing<'_> {
    /// Writes the picture.
    ///
    /// # Panics
    /// If the cycles are not in the graph's ids.
    pub fn write_svg(&self, mut out: impl Write) -> io::Result<()> {
        let CycleGraph { network, colours } = self.graph;
        let (places, height) = fit(layout::places(network));
        let links = network.graph.link_count() as f64;
        open(&mut out, [WIDTH, height], self.heading)?;
        let mut drawn = HashMap::new();
        write_cycles(&mut out, self.cycles, (30.0 / links.sqrt()).clamp(0.3, 3.0), |step| {
            let ends = (step.from.min(step.to), step.from.max(step.to));
            let (a, b) = (places[ends.0.index()], places[ends.1.index()]);
            let rank = *drawn.entry(ends).and_modify(|rank| *rank += 1).or_insert(0u32);
            let curve = if ends.0 == ends.1 {
                let size = 50.0 + 16.0 * f64::from(rank);
                format!("c{size} -{size} -{size} -{size} 0 0")
            } else {
                // Parallel links bow out to either side in turn.
                let bow =
                    0.15 * f64::from(rank.div_ceil(2)) * if rank % 2 == 0 { 1.0 } else { -1.0 };
                let (x, y) =
                    ((a.x + b.x) / 2.0 + bow * (a.y - b.y), (a.y + b.y) / 2.0 + bow * (b.x - a.x));
                format!("Q{x:.1} {y:.1} {:.1} {:.1}", b.x, b.y)
            };
            let is_dashed =
                colours.as_ref().is_some_and(|colours| colours.is_second[step.link.index()]);
            let dashes = if is_dashed { r#" stroke-dasharray="7 6""# } else { "" };
            format!(r#"d="M{:.1} {:.1}{curve}"{dashes}"#, a.x, a.y)
        })?;
        close(&mut out, &places, network.ids.keys())
    }
}

impl BreakpointDrawing<'_> {
    /// Writes the picture.
    pub fn write_svg(&self, mut out: impl Write) -> io::Result<()> {
        let gaps = self.labels.len().saturating_sub(1).max(1) as f64;
        let longest = self.labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
        let roomy = (10.0 + 7.5 * longest.min(16) as f64) * gaps;
        let span =
            if self.labels.len() <= MOST_LABELLED { roomy } else { 0.0 }.max(WIDTH - 2.0 * MARGIN);
        let rise = (0.3 * span).min(700.0);
        let (x, y) = (|vertex: usize| MARGIN + span * vertex as f64 / gaps, HEADING + 20.0 + rise);
        open(&mut out, [span + 2.0 * MARGIN, y + MARGIN], self.heading)?;
        let stroke = (span / gaps / 10.0).clamp(0.2, 2.5);
        write_cycles(&mut out, self.cycles, stroke, |step| {
            let [a, b] = [step.from.min(step.to), step.from.max(step.to)].map(|end| x(end.index()));
            if step.link.index() < self.breakpoints {
                return format!(r#"d="M{a:.1} {y:.1}H{b:.1}" stroke-width="{:.1}""#, 2.5 * stroke);
            }
            let radii = format!("{:.1} {:.1}", (b - a) / 2.0, rise * (b - a) / span);
            format!(r#"d="M{a:.1} {y:.1}A{radii} 0 0 1 {b:.1} {y:.1}""#)
        })?;
        let places: Vec<_> =
            (0..self.labels.len()).map(|vertex| Point { x: x(vertex), y }).collect();
        close(&mut out, &places, self.labels)
    }
}

/// Scales places to the page, north up, and gives the page's height.
fn fit(places: Vec<Point>) -> (Vec<Point>, f64) {
    let range = |axis: fn(&Point) -> f64| {
        let least = places.iter().map(axis).reduce(f64::min).unwrap_or(0.0);
        (least, places.iter().map(axis).fold(least, f64::max) - least)
    };
    let ((left, width), (bottom, height)) = (range(|p| p.x), range(|p| p.y));
    let zoom = ((WIDTH - 2.0 * MARGIN) / width.max(1e-12)).min(800.0 / height.max(1e-12));
    let fitted = places.iter().map(|place| Point {
        x: WIDTH / 2.0 + (place.x - left - width / 2.0) * zoom,
        y: HEADING + MARGIN + (height - (place.y - bottom)) * zoom,
    });
    (fitted.collect(), HEADING + 2.0 * MARGIN + height * zoom)
}

fn open(out: &mut impl Write, size: [f64; 2], heading: [&str; 2]) -> io::Result<()> {
    open_svg(out, size, heading)?;
    writeln!(out, "<style>.cycle:hover path {{ stroke-width: 7 }}</style>")
}

/// `path` gives the attributes of one step's line.
fn write_cycles(
    out: &mut impl Write,
    cycles: &[Vec<Step>],
    width: f64,
    mut path: impl FnMut(&Step) -> String,
) -> io::Result<()> {
    for (index, cycle) in cycles.iter().enumerate() {
        let style = format!(r#"fill="none" stroke="{}" stroke-width="{width:.1}""#, colour(index));
        writeln!(
            out,
            r#"<g class="cycle" {style}><title>cycle {index}, length {}</title>"#,
            cycle.len()
        )?;
        cycle.iter().try_for_each(|step| writeln!(out, "<path {}/>", path(step)))?;
        writeln!(out, "</g>")?;
    }
    Ok(())
}

fn close(out: &mut impl Write, places: &[Point], labels: &[String]) -> io::Result<()> {
    const STYLE: &str = r#"font-size="13" text-anchor="middle" stroke="white" stroke-width="3" paint-order="stroke""#;
    for (Point { x, y }, label) in
        places.iter().zip(labels).filter(|_| labels.len() <= MOST_LABELLED)
    {
        writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="4"/>"#)?;
        writeln!(out, r#"<text x="{x:.1}" y="{:.1}" {STYLE}>{}</text>"#, y + 20.0, escaped(label))?;
    }
    writeln!(out, "</svg>")
}
