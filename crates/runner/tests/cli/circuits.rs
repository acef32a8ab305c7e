//! `runner circuits`

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::Folder;

const ROUNDS: &str = "deliveries.csv --nodes deliveries-nodes.csv --root depot";

/// The arcs of a complete digraph.
fn complete(size: usize) -> String {
    let pairs = (0..size).flat_map(|a| (0..size).map(move |b| (a, b))).filter(|(a, b)| a != b);
    pairs.fold("from,to,cost\n".to_owned(), |file, (a, b)| file + &format!("{a},{b},1\n"))
}

fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<_> = text.lines().collect();
    lines.sort_unstable();
    lines
}

/// Checks a number against both the list and the count of every method.
fn check_count(folder: &Folder, arguments: &str, expected: usize) {
    for method in ["auto", "johnson", "paper"] {
        let command = format!("circuits {arguments} --method {method}");
        let listed = folder.run(&command);
        assert_eq!((listed.status, listed.out.lines().count()), (0, expected), "{command}");
        let report = folder.report(&format!("{command} --count"), 0);
        assert_eq!(report["status"], "optimal", "{command}");
        assert_eq!(report["objective"], expected, "{command}");
    }
}

#[test]
fn small_instances_have_the_counts_worked_out_on_paper() {
    let folder = Folder::new();
    let windows = format!("{ROUNDS} --service time=unloading --each-step time<=closes");
    for (arguments, expected) in [
        ("deliveries.csv", 7),
        ("deliveries.csv --max-length 3", 5),
        ("deliveries.csv --max-length 0", 0),
        ("deliveries.csv --root school", 4),
        ("deliveries.csv --from depot --to school", 2),
        ("deliveries.csv --where time<=45&(arcs=3|!(toll>0))", 3),
        ("deliveries.csv --where arcs=2|arcs=3&&time>60", 3),
        ("deliveries.csv --where TIME>=35 --where arcs==3", 3),
        ("deliveries.csv --each-step time>=15", 3),
        (&format!("{ROUNDS} --capacity 40"), 4),
        (&format!("{ROUNDS} --where stops=1"), 2),
        (&format!("{windows} --wait time=opens"), 5),
        (&format!("{windows} --each-step time>=opens"), 1),
        // Two pairs of bridges, a triangle on each pair, and a square on both.
        ("koenigsberg.csv --undirected", 10),
        ("star.edge", 0),
        ("vans.vrp", 20),
        ("vans.vrp --capacity 25", 5),
        ("vans.vrp --undirected", 8),
        ("vans.vrp --where distance<=12", 2),
        ("windows.txt", 9),
        ("windows.txt --no-wait", 4),
    ] {
        check_count(&folder, arguments, expected);
    }
}

#[test]
fn a_limit_on_a_route_includes_its_service() {
    let folder = Folder::new();
    let limited =
        folder.read("vans.vrp").replace("CAPACITY", "DISTANCE:17\nSERVICE_TIME:1\nCAPACITY");
    folder.write("limited.vrp", &limited);
    let routes = folder.run("circuits limited.vrp").out;
    assert_eq!(sorted_lines(&routes), ["1 2", "1 4", "1 5"]);
}

#[test]
fn comparisons_are_exact_between_the_units_of_a_column() {
    let folder = Folder::new();
    folder.write("loops.csv", "from,to,cost\na,a,-0.1\na,a,0.1\na,a,0.2\na,a,0.3");
    for limit in [-0.15, -0.1, 0.2, 0.25, 1e30] {
        folder.write("limits.csv", &format!("id,most\na,{limit}"));
        for (sign, holds) in [
            ("<=", f64::le as fn(&f64, &f64) -> bool),
            (">=", f64::ge),
            ("<", f64::lt),
            (">", f64::gt),
            ("=", f64::eq),
            ("!=", f64::ne),
        ] {
            let expected = [-0.1, 0.1, 0.2, 0.3].iter().filter(|it| holds(it, &limit)).count();
            for operand in [&limit.to_string(), "most --nodes limits.csv"] {
                let outcome =
                    folder.run(&format!("circuits loops.csv --where cost{sign}{operand}"));
                assert_eq!((outcome.status, outcome.out.lines().count()), (0, expected));
            }
        }
    }
}

#[test]
fn a_list_has_three_forms() {
    let folder = Folder::new();
    folder.write("two.csv", "from,to,cost\n=a,\"b, c\",0.1\n\"b, c\",=a,9\n\"b, c\",=a,0.2");
    let command = "circuits two.csv --where cost<1";
    assert_eq!(folder.run(command).out, "=a \"b, c\"\n");
    let line = folder.run(&format!("{command} --json -o report.json")).out;
    assert_eq!(
        serde_json::from_str::<Value>(&line).unwrap(),
        json!({"vertices": ["=a", "b, c"], "links": [0, 2], "totals": {"cost": 0.3}})
    );
    assert_eq!(folder.run("verify two.csv report.json").status, 0);
    assert!(folder.run(&format!("{command} -o list.csv")).out.contains("circuits    1\n"));
    assert_eq!(folder.read("list.csv"), "vertices,links,cost\n\"'=a \"\"b, c\"\"\",0 2,0.3\n");
    folder.run(&format!("{command} -o list.jsonl"));
    assert_eq!(folder.read("list.jsonl"), line);
}

#[test]
fn threads_list_the_same_lines_and_keep_to_the_limit() {
    let folder = Folder::new();
    folder.write("k9.csv", &complete(9));
    let [one, three] = [1, 3].map(|it| folder.run(&format!("circuits k9.csv --threads {it}")).out);
    assert_eq!(one.lines().count(), 125_664);
    assert!(sorted_lines(&one) == sorted_lines(&three));
    let some = folder.run("circuits k9.csv --threads 3 --limit 50000");
    assert_eq!((some.status, some.out.lines().count()), (0, 50_000));
    assert!(some.err.contains("the count is partial"), "{}", some.err);
}

#[test]
fn a_count_keeps_every_digit_and_says_that_it_was_not_listed() {
    let folder = Folder::new();
    folder.write("k34.csv", &complete(34));
    let orders = |size: u128| (34 - size + 1..=34).product::<u128>() / size;
    let expected = (2..34).map(orders).sum::<u128>() + (1..34).product::<u128>();
    let summary = folder.run("circuits k34.csv --count -o report.json").out;
    assert!(summary.contains("counted without listing") && summary.contains("(counting)"));
    assert!(folder.read("report.json").contains(&format!("\"objective\":{expected},")));
    assert_eq!(folder.run("verify k34.csv report.json").status, 0);
}

#[test]
fn a_stopped_count_is_partial() {
    let folder = Folder::new();
    let report = folder.report("circuits deliveries.csv --count --limit 3", 0);
    assert_eq!((&report["status"], &report["objective"]), (&json!("feasible"), &json!(3)));
    assert_eq!((&report["bound"], &report["solution"]["complete"]), (&json!(null), &json!(false)));
    assert!(report["options"].get("time_limit").is_none());
    let stopped = "circuits deliveries.csv --count --time-limit 0";
    assert_eq!(folder.report(stopped, 4)["status"], "unknown");
    assert!(folder.run(stopped).err.contains("the count is partial"));
}

#[test]
fn verify_rejects_a_false_count() {
    let folder = Folder::new();
    let command = "circuits deliveries.csv --count";
    let true_report = folder.report(command, 0);
    for changes in [
        json!({"objective": 8, "bound": 8}),
        json!({"objective": 6, "bound": 6, "solution": {"complete": true}}),
        json!({"objective": 7.5, "bound": 7.5}),
        json!({"bound": 8}),
        json!({"status": "infeasible"}),
        json!({"options": {"circuits": {"max_length": 3}}}),
        json!({"status": "feasible", "objective": 8, "bound": null, "gap": null,
               "solution": {"complete": false, "enumerated": 8}}),
    ] {
        let mut report = true_report.clone();
        report.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        let verdict = folder.verify(command, &report);
        assert!(verdict.status == 1 && verdict.out.contains("rejected"), "{changes}");
    }
}

#[test]
fn a_faulty_expression_has_a_caret_under_the_fault() {
    let folder = Folder::new();
    for (expression, carets, cause) in [
        ("time<=", "      ^", "expected a number"),
        ("time<=1.2.3", "      ^^^^^", "expected a number"),
        ("time~3", "    ^", "expected <="),
        ("3<time", "^", "expected a resource"),
        ("time<3&", "       ^", "expected a resource"),
        ("time<3&(arcs>1", "       ^", "never closed"),
        ("time<3)", "      ^", "closes nothing"),
        ("time<1,5", "      ^", "expected &, |"),
        ("(é<1,5)", "    ^", "expected &, |"),
        ("time<3|tol>1", "       ^^^", "the resources are arcs, cost, stops, time, toll"),
        ("time<due", "     ^^^", "--nodes"),
    ] {
        let outcome = folder.run(&format!("circuits deliveries.csv --where {expression}"));
        assert_eq!((outcome.status, &*outcome.out), (2, ""), "{expression}");
        let is_shown = outcome.err.ends_with(&format!("\n  {expression}\n  {carets}\n"));
        assert!(is_shown && outcome.err.contains(cause), "{}", outcome.err);
    }
}

#[test]
fn nesting_is_taken_up_to_its_stated_depth() {
    let folder = Folder::new();
    let nested = |depth: usize| {
        let (opening, closing) = ("arcs<0|arcs>0&(".repeat(depth), ")".repeat(depth));
        folder.run(&format!("circuits deliveries.csv --where {opening}arcs!=2{closing}"))
    };
    assert_eq!(nested(100).out.lines().count(), 5);
    assert!(nested(101).err.contains("nested more than 100 deep"));
}

#[test]
fn flags_that_do_not_fit_the_file_are_refused() {
    let folder = Folder::new();
    for (flags, status, message) in [
        ("--root Depot", 1, "similar names are [\"depot\"]"),
        ("--to school", 2, "--to needs --root"),
        ("--capacity 3", 2, "needs a column \"load\""),
        ("--no-wait", 2, "time windows"),
        ("--wait time=opens", 2, "no rule uses"),
        ("--wait time=opens --where time<9", 2, "no column \"opens\""),
        ("--count -o list.csv", 2, "must end in"),
        ("-o a.csv -o b.txt", 2, "only one file"),
    ] {
        let outcome = folder.run(&format!("circuits deliveries.csv {flags}"));
        assert_eq!((outcome.status, &*outcome.out), (status, ""), "{flags}");
        assert!(outcome.err.contains(message), "{flags}: {}", outcome.err);
    }
}

/// A search that could never finish, once it has printed a line.
fn endless(folder: &Folder, flags: &[&str]) -> Child {
    // The loop is the only answer that the test of a rare line lets through.
    folder.write("k30.csv", &complete(30).replacen('\n', "\nfirst,first,-1\n", 1));
    let mut command = Command::new(env!("CARGO_BIN_EXE_runner"));
    command.arg("circuits").arg(folder.path("k30.csv")).args(flags);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "first\n");
    child
}

#[test]
fn a_closed_pipe_ends_the_search() {
    let folder = Folder::new();
    let mut child = endless(&folder, &[]);
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[cfg(unix)]
#[test]
fn a_rare_line_is_not_held_back_and_ctrl_c_leaves_a_partial_count() {
    let folder = Folder::new();
    let child = endless(&folder, &["--where", "cost < 0", "--method", "paper", "--time-limit=60"]);
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success() && message.contains("interrupted"), "{message}");
    assert!(message.contains("stopped after 1, so the count is partial"), "{message}");
}
