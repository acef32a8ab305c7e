//! Reports, CSV, SVG and whole-file output.

use std::io;

use formats::report::{Options, PostmanSolution, Report};
use formats::{Network, OutputFile, ReadOptions, Route, Text};
use graph_core::Step;

fn text(content: &[u8]) -> Text {
    Text::decode("f", content.into(), &ReadOptions::default(), &mut Vec::new()).unwrap()
}

/// A network, and the walk that takes its links in order.
fn network(content: &str) -> (Network, Vec<Step>) {
    let read = Network::read(&text(content.as_bytes()), &ReadOptions::default(), &mut Vec::new());
    let network = read.unwrap();
    let links = network.graph.links_with_ids();
    let walk = links.map(|(id, link)| Step { link: id, from: link.from, to: link.to }).collect();
    (network, walk)
}

#[test]
fn a_report_keeps_digits_that_a_float_would_lose() {
    let scale = network("from,to,cost\na,b,0.01").0.scale;
    let mut report = Report::<PostmanSolution>::new("postman", "f", Options::default());
    report.set_values(scale, Some(900_719_925_474_099_301), Some(-5));
    let mut json = Vec::new();
    report.write(&mut json).unwrap();
    let json = String::from_utf8(json).unwrap();
    assert!(json.contains(r#""objective":9007199254740993.01,"bound":-0.05"#), "{json}");
    assert_eq!(Report::read(&text(json.as_bytes())), Ok(report));

    let later = text(json.replace(r#""schema":1"#, r#""schema":2"#).as_bytes());
    assert!(Report::<PostmanSolution>::read(&later).unwrap_err().cause.contains("schema 2"));
}

#[test]
fn names_never_become_formulas_or_markup() {
    let (network, walk) = network("from,to,cost,name\n=1+1,-5,0.1,<b>&\x01\n-5,=1+1,0.2,@x");
    let (mut csv, mut svg) = (Vec::new(), Vec::new());
    Route::new(&network, &walk).write_csv(&mut csv).unwrap();
    assert!(String::from_utf8(csv).unwrap().ends_with("2,1,-5,'=1+1,'@x,0.2,0.3,no\n"));
    Route::new(&network, &walk).write_svg(&mut svg).unwrap();
    assert!(String::from_utf8(svg).unwrap().contains("<title>&lt;b&gt;&amp; </title>"));
}

#[test]
fn degenerate_networks_are_drawn_at_finite_places() {
    let path: String = (0..800).map(|i| format!("{i},{}\n", i + 1)).collect();
    for links in ["a,a", "a,b", "a,a\nb,b", "a,b\nc,d\nc,d", &path] {
        let (network, walk) = network(&format!("from,to\n{links}"));
        let mut svg = Vec::new();
        Route::new(&network, &walk).write_svg(&mut svg).unwrap();
        let svg = String::from_utf8(svg).unwrap();
        assert!(
            svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"),
            "{links}"
        );
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("walk.csv");
    let output = OutputFile::new(&path).unwrap();
    output.write(|out| out.write_all(b"old")).unwrap();
    let failure = output.write(|out| out.write_all(b"new").and(Err(io::Error::other("disk full"))));
    assert!(failure.unwrap_err().cause.contains("disk full"));
    assert_eq!(std::fs::read(&path).unwrap(), b"old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
