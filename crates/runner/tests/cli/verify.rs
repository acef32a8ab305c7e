//! Reports that have been tampered with.

use serde_json::{Value, json};

use crate::Folder;

/// Each change is a list of JSON pointers with new values, and what `verify` must then say.
fn assert_rejected(arguments: &str, status: i32, changes: &[(Value, &str)]) {
    let folder = Folder::new();
    let honest = folder.report(arguments, status);
    for (change, reason) in changes {
        let mut report = honest.clone();
        for (pointer, value) in change.as_object().unwrap() {
            *report.pointer_mut(pointer).unwrap() = value.clone();
        }
        let verdict = folder.verify(arguments, &report);
        let said = verdict.out + &verdict.err;
        assert!(verdict.status == 1 && said.contains(reason), "{change}: {said}");
    }
}

#[test]
fn a_false_walk_or_value_is_rejected() {
    let changes = [
        (json!({"/solution/walk": []}), "does not serve"),
        (json!({"/solution/walk/0/link": 1u64 << 40}), "there is no link"),
        (json!({"/solution/walk/0/to": "nowhere"}), "there is no vertex"),
        (json!({"/solution/repeats/0": 7}), "\"repeats\""),
        (json!({"/solution/deadhead": 0}), "\"deadhead\""),
        (json!({"/objective": 25, "/bound": 25}), "the walk costs 26"),
        (json!({"/objective": 26.5}), "cannot come from these costs"),
        (json!({"/bound": 27}), "better than the bound"),
        (json!({"/bound": 20}), "does not meet"),
        (json!({"/gap": 0.5}), "the gap"),
        (json!({"/options/start": "west"}), "does not begin at the start"),
        (json!({"/status": "infeasible"}), "has a solution"),
        (
            json!({"/status": "infeasible", "/solution": null, "/objective": null, "/gap": null}),
            "no witness",
        ),
        (json!({"/schema": 9}), "schema 9"),
    ];
    assert_rejected("postman one-way.csv --start north", 0, &changes);
}

#[test]
fn a_valid_walk_that_is_falsely_called_optimal_is_rejected() {
    let folder = Folder::new();
    folder.write("lane.csv", "from,to,cost\na,b,1");
    let [out, back] = [["a", "b"], ["b", "a"]].map(|[a, b]| json!({"link": 0, "from": a, "to": b}));
    let mut report = json!({"schema": 1, "problem": "postman", "status": "optimal", "objective": 4,
        "bound": 4, "solution": {"walk": [out, back, out, back]}});
    let verdict = folder.verify("postman lane.csv", &report);
    assert!(verdict.status == 1 && verdict.out.contains("reaches 2"), "{}", verdict.out);

    (report["status"], report["bound"]) = (json!("feasible"), json!(2));
    let verdict = folder.verify("postman lane.csv", &report);
    assert!(verdict.status == 0 && verdict.out.contains("not checked"), "{}", verdict.out);

    // A false bound that there is no time to refute is named, but not rejected.
    report["bound"] = json!(3);
    let verdict = folder.pipe(&report.to_string(), "verify lane.csv - --time-limit 0");
    assert!(
        verdict.status == 0 && verdict.out.contains("not checked the bound"),
        "{}",
        verdict.out
    );
}

#[test]
fn a_false_witness_is_rejected() {
    let moved = json!({"/witness/stranded/unreachable": [1]});
    assert_rejected("postman island.csv", 3, &[(moved, "does not prove")]);
    assert_rejected(
        "flow narrow.min",
        3,
        &[(json!({"/witness/vertices": ["2"]}), "proves nothing")],
    );
    assert_rejected("matching star.edge", 3, &[(json!({"/witness/vertices": []}), "barrier")]);
}

#[test]
fn a_false_flow_is_rejected() {
    let dearer = json!({"/solution/flows": [6, 4, 0, 5, 5, 0], "/objective": 39, "/bound": 39});
    let changes = [
        (json!({"/solution/flows/0": 99}), "outside its bounds"),
        (json!({"/objective": 1, "/bound": 1}), "not the cost"),
        (json!({"/solution/potentials": []}), "has no potential"),
        (dearer, "do not prove"),
    ];
    assert_rejected("flow shipping.min", 0, &changes);
}

#[test]
fn a_false_matching_is_rejected() {
    let changes = [
        (json!({"/solution/links": [0, 1]}), "\"Ben\" is matched twice"),
        (json!({"/solution/links": [0], "/objective": 2, "/bound": 2}), "prove only 12.5"),
        (json!({"/solution/vertex_duals/0/1": -4}), "negative dual"),
    ];
    assert_rejected("matching pairs.csv --max-weight", 0, &changes);
}
