//! Corberán's postman files.

use formats::{Error, Network, Note, Point, ReadOptions, Text};
use graph_core::{Link, VertexId};

const HEAD: &str =
    "NOMBRE : yard\nCOMENTARIO : a: b\nVERTICES :3\nARISTAS_REQ : 2\nARISTAS_NOREQ : 1\n";
const LISTS: &str = "LISTA_ARISTAS_REQ :\n(  1, 2)  coste 4 99999999\n(2,3) coste 99999999 5\n\
                     LISTA_ARISTAS_NOREQ :\n ( 3,  1)\tcoste 6 7\n";

fn read(bytes: impl Into<Vec<u8>>) -> Result<(Network, Vec<Note>), Error> {
    let (options, mut notes) = (ReadOptions::default(), Vec::new());
    let text = Text::decode("f", bytes.into(), &options, &mut notes)?;
    Ok((Network::read(&text, &options, &mut notes)?, notes))
}

#[test]
fn the_quirks_of_the_published_files_change_nothing() {
    let [a, b, c] = [0, 1, 2].map(VertexId::new);
    let links =
        [Link::arc(a, b, 4), Link::arc(c, b, 5), Link::windy(c, a, 6, 7).with_required(false)];
    let plain = format!("{HEAD}{LISTS}");
    let clipped = plain.replace("\nARISTAS", "\nRISTAS").replace('\n', "\r\n") + "\x1A";
    let map = b" \n ====\n COORDENADAS DE LOS VERTICES: \n ====\n 2 45 740\n ====\n\
                componentes conexas (antes de a\xA4adir): 25\n";
    let mapped = [plain.as_bytes(), map].concat();
    for bytes in [plain.into_bytes(), clipped.into_bytes(), mapped.clone()] {
        let (network, notes) = read(bytes).unwrap();
        assert_eq!((network.graph.links(), &notes[..]), (&links[..], &[][..]));
        assert_eq!(network.vertex("3"), Some(c));
    }
    let (network, _) = read(mapped).unwrap();
    assert_eq!([a, b].map(|it| network.point(it)), [None, Some(Point { x: 45.0, y: 740.0 })]);
}

#[test]
fn each_fault_names_its_line_and_cause() {
    let faults = [
        ("VERTICES :3", "VERTICES : many", 3, "must be a count"),
        ("VERTICES :3", "VERTICES : 99999999999", 3, "more than the file can hold"),
        ("VERTICES :3", "VERTICES : 3\nVERTICES : 4", 4, "already given on line 3"),
        ("VERTICES :3", "VERTICES : 3\nCAPACIDAD : 9", 4, "\"CAPACIDAD\" is not known"),
        ("REQ : 2", "REQ : 3", 4, "claims 3 links, but its list has 2"),
        ("LISTA_ARISTAS_REQ :\n", "", 6, "expected a heading"),
        ("(2,3)", "(2,4)", 8, "between 1 and 3"),
        ("(2,3)", "(0,3)", 8, "between 1 and 3"),
        ("99999999 5", "99999999 99999999", 8, "forbids both ways"),
        ("6 7", "6", 10, "expected \"(FROM, TO)"),
        ("6 7", "6 demanda 7", 10, "expected \"(FROM, TO)"),
        ("6 7", "6 -7", 10, "is negative"),
        ("6 7", "6 7,5", 10, "not a number"),
    ];
    for (sound, broken, line, cause) in faults {
        let error = read(format!("{HEAD}{LISTS}").replace(sound, broken)).unwrap_err();
        assert!(error.line == Some(line) && error.cause.contains(cause), "{broken}: {error}");
    }
}

#[test]
fn a_cost_that_may_have_been_meant_as_a_ban_brings_a_warning() {
    let (network, notes) = read(format!("{HEAD}{LISTS}").replace("6 7", "6 9999")).unwrap();
    assert_eq!((network.graph.links()[2].reverse_cost, notes[0].line), (Some(9999), Some(10)));
}
