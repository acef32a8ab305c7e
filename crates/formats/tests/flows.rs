//! DIMACS files, and flow problems as CSV.

use formats::{Error, FlowProblem, Network, ReadOptions, Text};

fn text(content: &str) -> Text {
    Text::decode("f", content.into(), &ReadOptions::default(), &mut Vec::new()).unwrap()
}

fn flow(content: &str) -> Result<FlowProblem, Error> {
    FlowProblem::read(&text(content), &ReadOptions::default(), &mut Vec::new())
}

#[test]
fn dimacs_and_csv_give_the_same_flow_problem() {
    let dimacs =
        flow("c x\r\nP MIN 3 2\r\nn 1 4\r\nn 3 -4\r\na 1 2 1 5 -0.5\r\na\t2 3 0 -1 2\r\n").unwrap();
    let mut table = flow("from,to,lower,capacity,cost\n1,2,1,5,-0.5\n2,3,,,2").unwrap();
    table
        .read_nodes(&text("id,supply\n1,4\n3,-4"), &ReadOptions::default(), &mut Vec::new())
        .unwrap();
    assert_eq!((&dimacs.arcs, &dimacs.supplies), (&table.arcs, &table.supplies));
    assert_eq!(dimacs.supplies, [4, 0, -4]);
    let arcs: Vec<_> = dimacs.arcs.iter().map(|arc| (arc.lower, arc.capacity, arc.cost)).collect();
    assert_eq!(arcs, [(1, Some(5), -5), (0, None, 20)]);
}

#[test]
fn each_fault_has_its_own_message() {
    let faults = [
        ("p min 99999999999 1\na 1 2 0 1 1", "claims 99999999999 vertices, but the limit is"),
        ("p min 90000000 1\na 1 2 0 1 1", "the file has only 2 lines"),
        ("p min 2 5000\na 1 2 0 1 1", "claims 5000 links"),
        ("p min 2 1\na 1 2 0 1 1\na 1 2 0 1 1", "claims 1 links, but the file has 2"),
        ("p min 2 1\na 1 3 0 1 1", "line 2: vertex 3 is not between 1 and 2"),
        ("p min 2 1\na 1 2 3 1 1", "below the lower bound"),
        ("p min 2 1\na 1 2 0 1.5 1", "not a whole number"),
        ("p min 2 1\na 1 2 0 1", "line 2: expected"),
        ("p min 2 0\nn 1 1\nn 1 2", "line 3: vertex 1 has a second supply"),
        ("p edge 2 1\ne 1 2 1", "matching or postman"),
    ];
    for (content, message) in faults {
        let error = flow(content).unwrap_err().to_string();
        assert!(error.contains(message), "{content:?} gave {error}");
    }
}

#[test]
fn a_dimacs_graph_keeps_its_lone_vertices_and_its_signs() {
    let (graph, options) = (text("p edge 3 1\ne 1 2 -7"), ReadOptions::default());
    let network = Network::read_signed(&graph, &options, &mut Vec::new()).unwrap();
    assert_eq!((network.graph.vertex_count(), network.graph.links()[0].cost), (3, -7));
    assert!(
        Network::read(&graph, &options, &mut Vec::new()).unwrap_err().cause.contains("negative")
    );
}
