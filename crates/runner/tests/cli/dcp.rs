//! The dominating cycle on points, matrices and streets.

use serde_json::json;

use crate::Folder;

const SQUARE: &str = "id,x,y\na,0,0\nb,1,0\nc,1,1\nd,0,1\ne,1.3,1.4";

#[test]
fn points_are_not_rounded_and_the_first_is_the_root() {
    let folder = Folder::new();
    folder.write("square.csv", SQUARE);
    let report = folder.report("dcp square.csv --radius 0.5 -o t.csv -o t.svg", 0);
    assert_eq!(
        (&report["objective"], &report["status"], &report["solution"]["tour"][0]),
        (&json!(4), &json!("optimal"), &json!("a"))
    );
    assert!(
        folder.read("t.csv").ends_with("\n4,a,0,0,1,4\n")
            && folder.read("t.svg").contains(">root<")
    );
    let diagonal = folder.report("dcp square.csv --radius 1", 0)["objective"].as_f64().unwrap();
    assert!((diagonal - 8f64.sqrt()).abs() < 1e-6);
    assert_eq!(folder.report("dcp square.csv --radius 1.5 --no-root", 0)["objective"], 0);
    folder.write("edge.csv", "id,x,y,start,end\na,0,0,8,9\nb,1,1,8,9\nc,50,0,8,9");
    assert_eq!(
        folder.report("dcp edge.csv --radius 1.41421357 --root c", 0)["solution"]["tour"],
        json!(["c", "b"])
    );
    for method in ["heuristic", "grasp", "model", "multiple", "minimum"] {
        assert_eq!(
            folder.report(&format!("dcp square.csv --radius 0.5 --root c --method {method}"), 0)["objective"],
            4
        );
    }
}

#[test]
fn verify_rejects_a_tour_that_misses_a_customer_and_a_false_proof() {
    let (folder, command) = (Folder::new(), "dcp square.csv --radius 0.5");
    folder.write("square.csv", SQUARE);
    let mut report = folder.report(command, 0);
    report["solution"]["tour"] = json!(["a", "b", "c"]);
    assert!(folder.verify(command, &report).out.contains("does not cover \"d\""));
    let mut report = folder.report("dcp square.csv --radius 0", 0);
    report["options"]["covering"]["radius"] = json!(0.5);
    assert!(folder.verify(command, &report).out.contains("the bound is false"));
}

#[test]
fn covers_may_be_given_and_a_customer_without_any_is_named() {
    let folder = Folder::new();
    folder.write("square.csv", SQUARE);
    folder.write("covers.csv", "customer,site\nschool,b\nschool,c\nfarm,a");
    assert_eq!(folder.report("dcp square.csv --covers covers.csv --no-root", 0)["objective"], 2);
    folder.write("covers.csv", "customer,site\nschool,b\nfarm,");
    assert_eq!(
        folder.report("dcp square.csv --covers covers.csv", 3)["witness"]["vertices"],
        json!(["farm"])
    );
}

#[test]
fn a_tour_of_streets_follows_them() {
    let folder = Folder::new();
    let report = folder.report(
        "dcp millbrook.osm --network walk --radius 200 --root 45.0024,-30 -o t.gpx -o t.csv",
        0,
    );
    let (table, stops) =
        (folder.read("t.csv"), report["solution"]["tour"].as_array().unwrap().len());
    assert_eq!(table.lines().skip(1).filter(|row| !row.ends_with(',')).count(), stops);
    assert_eq!(folder.read("t.gpx").matches("<wpt").count(), stops);
    assert_eq!(
        table.lines().last().unwrap().split(',').nth(6).unwrap(),
        report["objective"].to_string()
    );
    assert!(folder.read("t.gpx").contains("<trkpt lat=\"45.0024282\" lon=\"-30.0000000\"/>"));
    assert_eq!(
        folder.report("dcp island.csv --radius 1", 3)["witness"]["vertices"],
        json!(["x", "y"])
    );
    assert_eq!(
        folder.report("dcp island.csv --radius 1 --largest-component --no-root", 0)["objective"],
        4
    );
}

#[test]
fn each_fault_has_its_own_message() {
    let folder = Folder::new();
    folder.write("square.csv", SQUARE);
    folder.write("gap.csv", &SQUARE.replace("c,1,1", "c,1,"));
    folder.write("lopsided.tsp", "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1\n2 0");
    folder.write("swapped.csv", "id,lon,lat\na,35.6,139.7");
    folder.write("none.edge", "p edge 0 0");
    let cases = [
        ("none.edge --radius 1", 1, "none.edge: there is no vertex"),
        ("swapped.csv --radius 1", 1, "line 2: the point \"a\" is not on the globe"),
        ("square.csv --radius -1", 2, "the radius cannot be negative"),
        ("square.csv", 2, "--radius"),
        ("gap.csv --radius 1", 1, "gap.csv, line 4: the point \"c\" lacks a coordinate"),
        ("square.csv --radius 1 --root z", 1, "the root \"z\" is not a vertex"),
        ("lopsided.tsp --nearest 1", 1, "the matrix is asymmetric: from \"1\" to \"2\""),
    ];
    for (arguments, status, words) in cases {
        let outcome = folder.run(&format!("dcp {arguments}"));
        assert!(
            outcome.status == status && outcome.err.contains(words),
            "{arguments}: {}",
            outcome.err
        );
    }
}
