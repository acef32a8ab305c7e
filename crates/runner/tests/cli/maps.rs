//! The postman on street maps and drawings.

use crate::Folder;

const TOWN: &str = "postman millbrook.osm --largest-component";

#[test]
fn a_clipped_map_names_its_stranded_streets_and_the_way_out() {
    let report = Folder::new().report("postman millbrook.osm", 3);
    let message = report["witness"]["message"].as_str().unwrap();
    assert!(
        message.contains("(265 m in all: \"Quarry Road\")")
            && message.contains("--largest-component"),
        "{message}"
    );
    Folder::new().report("postman millbrook.osm --both-sides", 3);
}

#[test]
fn every_choice_of_work_gives_a_walk_that_verifies() {
    let folder = Folder::new();
    let cost =
        |flags: &str| folder.report(&format!("{TOWN}{flags}"), 0)["objective"].as_f64().unwrap();
    folder.write("west.json", r#"{"type": "Polygon", "coordinates": [[[-31, 44], [-29.995, 44], [-29.995, 46], [-31, 46]]]}"#);
    let (whole, west) = (cost(""), cost(" --bbox -31,44,-29.995,46"));
    assert!(
        west < whole / 2.0 && cost(" --both-sides") > whole && cost(" --network walk") != whole
    );
    assert_eq!(cost(" --area west.json"), west);
    assert!(
        folder.run(&format!("{TOWN} --bbox 44,-31,46,-29")).err.contains("longitude then latitude")
    );

    // A walk along one side of each street does not do for both.
    let mut report = folder.report(TOWN, 0);
    report["options"]["both_sides"] = true.into();
    assert_eq!(folder.verify(TOWN, &report).status, 1);
}

#[test]
fn both_sides_of_a_loop_are_two_passes() {
    let folder = Folder::new();
    folder.write("loop.csv", "from,to,cost,reverse_cost\na,a,1,5\na,b,2,3");
    assert_eq!(folder.report("postman loop.csv --both-sides", 0)["objective"], 11);
}

#[test]
fn a_place_snaps_to_a_junction_that_the_walk_can_use() {
    let folder = Folder::new();
    // The nearest junction of all is the far end of the one-way Quarry Road.
    let report = folder.report(&format!("{TOWN} --start 45.0052,-29.9851"), 0);
    assert_eq!(report["options"]["start"], report["solution"]["walk"][0]["from"]);
    assert!(
        folder
            .run(&format!("{TOWN} --start -29.9851,45.0052"))
            .err
            .contains("give the latitude first")
    );
}

#[test]
fn outputs_are_written_if_the_coordinates_allow() {
    let folder = Folder::new();
    assert_eq!(folder.run(&format!("{TOWN} -o a.gpx -o a.geojson -o a.csv -o a.svg")).status, 0);
    assert!(
        folder.read("a.gpx").contains("<trkpt lat=\"45.")
            && folder.read("a.csv").contains("Turn left onto")
    );
    assert!(
        folder.read("a.geojson").contains("\"kind\":\"dropped\"")
            && folder.read("a.svg").contains(">dropped<")
    );
    for (arguments, words) in [
        ("bracket.dxf -o b.gpx", "GPX needs degrees"),
        ("island.csv -o b.geojson", "need coordinates"),
    ] {
        let outcome = folder.run(&format!("postman {arguments}"));
        assert!(outcome.status == 1 && outcome.err.contains(words), "{}", outcome.err);
    }
}

#[test]
fn separate_shapes_need_free_moves() {
    let folder = Folder::new();
    let apart = folder.report("postman bracket.dxf", 3);
    assert!(apart["witness"]["message"].as_str().unwrap().contains("--free-moves"));
    assert_eq!(folder.report("postman bracket.dxf --layer outline", 0)["solution"]["deadhead"], 0);
    assert_eq!(
        folder.report("postman bracket.dxf --layer holes --free-moves --open", 0)["status"],
        "optimal"
    );
}
