use std::f64::consts::PI;

use formats::{Area, Column, Point, ReadOptions, Text};
use graph_core::{Components, LinkId};

use crate::{assert_is_robust, fault, links, read, required_length, try_read};

const GEOJSON: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "Café", "weight": 9}, "geometry": {"type": "LineString", "coordinates": [[0, 0], [0.001, 0], [0.002, 0]]}},
{"type": "Feature", "properties": {"oneway": true}, "geometry": {"type": "MultiLineString", "coordinates": [[[0.001, 0, 7], [0.001, 0.001]]]}},
{"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": [[0.0005, -0.001], [0.0005, 0.001], [0.000999, 0.001]]}}
]}"#;

#[test]
fn geojson_lines_join_at_shared_points_and_not_where_they_cross() {
    let content = GEOJSON.replace("true", "\"yes\"");
    assert_eq!(links(&read(GEOJSON)), "1-2 2-3 2>4 5-6");
    let mut options = ReadOptions::default();
    options.snap = Some("0.2".parse().unwrap());
    assert_eq!(links(&try_read(GEOJSON, &options).unwrap().0), "1-2 2-3 2>4 5-4");
    assert_is_robust(&content);
}

#[test]
fn geojson_faults_name_their_line_and_metres_are_not_degrees() {
    assert!(
        fault(GEOJSON.replace("[0.001, 0, 7]", "[1]"))
            .contains("line 3: \"[1]\" is not a position")
    );
    assert!(
        fault(GEOJSON.replace("true", "\"maybe\"")).contains("line 3: \"oneway\" is \"maybe\"")
    );
    assert!(fault(&GEOJSON[..200]).contains("line 3: the file is cut off"));
    assert!(fault(r#"{"type": "Point", "coordinates": [0, 0]}"#).contains("no usable street"));
    assert!(
        fault(format!("{{\"a\": {}{}}}", "[".repeat(9999), "]".repeat(9999)))
            .contains("nested past the limit")
    );
    let projected = read(r#"{"type": "LineString", "coordinates": [[500000, 0], [500030, 40]]}"#);
    assert_eq!((required_length(&projected), projected.is_geographic()), (50.0, false));
}

#[test]
fn an_area_requires_the_links_whose_middles_it_holds() {
    let ring = |size: f64| {
        format!("[[-{size}, -{size}], [{size}, -{size}], [{size}, {size}], [-{size}, {size}]]")
    };
    let polygon =
        format!(r#"{{"type": "Polygon", "coordinates": [{}, {}]}}"#, ring(0.0012), ring(0.0006));
    let area = Area::read(
        &Text::decode("area", polygon.into(), &ReadOptions::default(), &mut Vec::new()).unwrap(),
    )
    .unwrap();
    let mut network = read(GEOJSON);
    network.require_only(&area);
    assert_eq!(
        network.graph.links().iter().map(|link| link.required).collect::<Vec<_>>(),
        [false, false, true, false]
    );
}

fn graphml(kind: &str, edges: &[(u8, u8, &str)]) -> String {
    let keys = ["x", "y", "length", "oneway", "time", "geometry", "from", "to", "name"];
    let data = |fields: &str| -> String {
        let field = |field: &str| {
            field.split_once('=').map(|(key, value)| {
                format!(
                    "<data key='d{}'>{value}</data>",
                    keys.iter().position(|it| *it == key).unwrap()
                )
            })
        };
        fields.split('|').filter_map(field).collect()
    };
    let nodes: String = (1..=3)
        .map(|id| format!("<node id='{id}'>{}</node>\n", data(&format!("x={id}|y=0"))))
        .collect();
    let edges: String = edges
        .iter()
        .map(|(from, to, fields)| {
            format!("<edge source='{from}' target='{to}'>{}</edge>\n", data(fields))
        })
        .collect();
    let keys: String = keys
        .iter()
        .enumerate()
        .map(|(id, name)| format!("<key id='d{id}' attr.name='{name}'/>"))
        .collect();
    format!("<graphml>{keys}\n<graph edgedefault='{kind}'>\n{nodes}{edges}</graph></graphml>")
}

#[test]
fn the_two_arcs_of_a_street_are_one_link() {
    let content = graphml(
        "directed",
        &[
            (1, 2, "length=10|time=1|oneway=False|name=['A &amp; B', 'C']"),
            (1, 2, "length=30|time=3|oneway=False"),
            (2, 1, "length=30.0001|time=4|oneway=False"),
            (2, 1, "length=10|time=2|oneway=False"),
            (2, 3, "length=5|time=5|oneway=True"),
            (3, 2, "length=5|time=5|oneway=True"),
        ],
    );
    let network = read(&content);
    assert_eq!((&*links(&network), required_length(&network)), ("1-2 1-2 2>3 3>2", 50.0));
    assert_eq!(network.link_name(LinkId::new(0)), Some("A & B / C"));
    let mut options = ReadOptions::default();
    options.columns.insert(Column::Cost, "time".into());
    let timed = try_read(&content, &options).unwrap().0.graph;
    assert_eq!(
        timed.links().iter().take(2).map(|link| (link.cost, link.reverse_cost)).collect::<Vec<_>>(),
        [(1, Some(2)), (3, Some(4))]
    );
    assert!(fault(content.replace(">5<", ">-5<")).contains("line 10: the cost -5 is negative"));
    assert_is_robust(&content);
}

#[test]
fn an_undirected_graph_keeps_the_recorded_direction_and_shape() {
    let network = read(graphml(
        "undirected",
        &[(1, 2, "oneway=True|from=2|to=1|geometry=LINESTRING (1 0, 1 1, 2 1, 2 0)"), (2, 3, "")],
    ));
    assert_eq!(links(&network), "2>1 2-3");
    assert_eq!(network.shape(LinkId::new(0))[1], Point { x: 2.0, y: 1.0 });
}

/// Words alternate between group codes and values.
fn dxf(blocks: &str, entities: &str) -> String {
    let words = format!(
        "0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    words.split_whitespace().collect::<Vec<_>>().join("\n")
}

#[test]
fn curves_have_their_exact_lengths() {
    let cases = [
        ("0 CIRCLE 10 5 20 5 40 2", 4.0 * PI),
        ("0 ARC 10 0 20 0 40 2 50 270 51 0", PI),
        ("0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 2 20 0", 2.0 + PI),
        ("0 LWPOLYLINE 10 0 20 0 42 -2.41421356 10 1 20 1", 1.5 * PI),
        ("0 POLYLINE 70 1 0 VERTEX 10 0 20 0 0 VERTEX 10 3 20 0 0 VERTEX 10 3 20 4 0 SEQEND", 12.0),
        ("0 INSERT 2 bar 10 0 20 0 41 3 50 90 70 2 44 9", 6.0),
    ];
    for (entities, length) in cases {
        let network = read(dxf("0 BLOCK 2 BAR 0 LINE 10 0 20 0 11 1 21 0 0 ENDBLK", entities));
        assert!((required_length(&network) - length).abs() < 1e-4, "{entities}");
    }
    // A positive bulge turns left, so it hangs below its chord; from behind, x is mirrored.
    let shape = read(dxf("", "0 LWPOLYLINE 10 0 20 0 42 1 10 2 20 0 230 -1")).shape(LinkId::new(0));
    let lowest = shape[shape.len() / 2];
    assert!((lowest.x + 1.0).hypot(lowest.y + 1.0) < 1e-9, "{lowest:?}");
}

#[test]
fn drawn_lines_join_where_they_cross_touch_or_nearly_meet() {
    let content = dxf(
        "",
        "0 LINE 10 0 20 0 11 4 21 0 0 LINE 10 1 20 -1 11 1 21 1 0 LINE 10 3 20 0 11 3 21 1 0 LINE 10 4.01 20 0 11 5 21 0",
    );
    assert_eq!(links(&read(&content)), "1-2 2-3 3-4 5-2 2-6 3-7 8-9");
    let mut options = ReadOptions::default();
    options.snap = Some("0.02".parse().unwrap());
    assert_eq!(Components::strong(&try_read(&content, &options).unwrap().0.graph).count(), 1);
    let spoke = dxf("", "0 CIRCLE 10 0 20 0 40 5 0 LINE 10 0 20 0 11 3 21 4");
    assert_eq!(Components::strong(&read(spoke).graph).count(), 1);
    assert_is_robust(&content);
}

#[test]
fn free_moves_connect_any_shapes_and_add_no_work() {
    let mut options = ReadOptions::default();
    options.free_moves = true;
    let circles = |count: usize| {
        (0..count)
            .map(|at| format!("0 CIRCLE 10 {} 20 {} 40 1 ", 3 * (at % 7), 3 * (at / 7)))
            .collect()
    };
    let dashes: String = (0..50).map(|at| format!("0 LINE 10 {at} 20 0 11 {at}.5 21 0 ")).collect();
    for entities in [circles(2), circles(40), dashes] {
        let (plain, moving) =
            (read(dxf("", &entities)), try_read(dxf("", &entities), &options).unwrap().0);
        assert_eq!(Components::strong(&moving.graph).count(), 1);
        assert!((required_length(&moving) - required_length(&plain)).abs() < 0.01);
    }
}

#[test]
fn layers_are_chosen_and_what_is_not_read_is_named() {
    let content = dxf(
        "",
        "0 LINE 8 cut 10 0 20 0 11 4 21 0 0 LINE 8 frame 10 0 20 1 11 9 21 1 0 SPLINE 8 cut 0 TEXT 8 cut",
    );
    let mut options = ReadOptions::default();
    options.layers = vec!["CUT".into()];
    let (network, notes) = try_read(&content, &options).unwrap();
    assert!(
        required_length(&network) == 4.0 && notes.len() == 1 && notes[0].message.contains("SPLINE")
    );
    options.layers = vec!["holes".into()];
    assert!(
        try_read(&content, &options)
            .unwrap_err()
            .cause
            .contains("the layers are \"cut\", \"frame\"")
    );

    let insert = "0 INSERT 2 a 10 0 20 0";
    assert!(
        fault(dxf(&format!("0 BLOCK 2 a {insert} 0 ENDBLK"), insert))
            .contains("nested more than 16 deep")
    );
    assert!(
        fault(dxf("0 BLOCK 2 a 0 ENDBLK", &format!("{insert} 70 99999 71 99999")))
            .contains("the limit")
    );
    assert!(fault(dxf("", "0 LINE 10 x 20 0")).contains("line 14: \"x\" is not a number"));
    assert!(fault(dxf("", "0 TEXT")).contains("no usable line"));
}

#[test]
fn arcs_meet_on_the_circle_and_not_on_its_chords() {
    let parts = |entities: &str| Components::strong(&read(dxf("", entities)).graph).count();
    let circle = "0 CIRCLE 10 0 20 0 40 100";
    assert_eq!(parts(&format!("{circle} 0 ARC 10 0 20 0 40 99.95 50 2 51 300")), 2);
    assert_eq!(parts(&format!("{circle} 0 LINE 10 0 20 0 11 99.85 21 4")), 2);
    assert_eq!(parts(&format!("{circle} 230 -1 0 LINE 10 0 20 0 11 60 21 80")), 1);
    let crossed = read(dxf(
        "",
        &format!("{circle} 0 CIRCLE 10 77 20 13 40 50 0 LINE 10 -200 20 4 11 200 21 4"),
    ));
    assert_eq!(crossed.graph.link_count(), 5 + 5 + 5);
    assert!((required_length(&crossed) - 300.0 * PI - 400.0).abs() < 1e-3);
}

#[test]
fn a_street_that_is_listed_in_both_directions_is_served_once() {
    let line = |points: &str| {
        format!(
            r#"{{"type": "Feature", "properties": {{"highway": ["steps", "road"]}}, "geometry": {{"type": "LineString", "coordinates": {points}}}}}"#
        )
    };
    assert_eq!(links(&read(line("[[0, 0], [1, 0]]") + &line("[[1, 0], [0, 0]]"))), "1-2");

    let arcs = [
        (1, 2, "time=10|oneway=False"),
        (1, 2, "time=50|oneway=False"),
        (2, 1, "time=50|oneway=False"),
        (2, 1, "time=11|oneway=False"),
    ];
    let mut options = ReadOptions::default();
    options.columns.insert(Column::Cost, "time".into());
    let graph = try_read(graphml("directed", &arcs), &options).unwrap().0.graph;
    assert_eq!(
        graph.links().iter().map(|link| link.reverse_cost).collect::<Vec<_>>(),
        [Some(11), Some(50)]
    );
}

#[test]
fn a_misspelt_key_and_a_doubtful_comma_are_refused() {
    let mut options = ReadOptions::default();
    options.columns.insert(Column::Oneway, "onway".into());
    for content in [GEOJSON.into(), graphml("directed", &[(1, 2, "oneway=True")])] {
        assert!(try_read(content, &options).unwrap_err().cause.contains("no link has \"onway\""));
    }
    assert!(
        fault(graphml("directed", &[(1, 2, "length=1,250")])).contains("decimals or thousands")
    );
}
