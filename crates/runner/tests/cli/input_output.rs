//! Files, pipes, messages and exit statuses.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::{Folder, ISLAND};

#[test]
fn each_fault_has_its_message_and_its_status() {
    let folder = Folder::new();
    let cases = [
        ("postman missing.csv", 1, "missing.csv: cannot be read"),
        ("postman -", 1, "standard input: the file is empty"),
        ("postman endless.csv", 1, "endless.csv, line 2: the cost \"-2\" is negative"),
        ("postman town.csv --start Depot", 1, "similar names are [\"depot\"]"),
        ("postman shipping.min", 1, "this is a flow problem"),
        ("postman town.csv --end inn --open", 2, "cannot be used with"),
        ("postman town.csv --time-limit soon", 2, "expected seconds"),
        ("postman town.csv --column price=3", 2, "unknown role"),
        ("postman missing.csv -o route.png", 2, "must end in"),
        ("postman missing.csv -o nowhere/route.svg", 2, "its folder does not exist"),
        ("postman town.csv -o ./town.csv", 2, "would overwrite the input"),
        ("verify town.csv town.csv", 1, "not a valid report"),
    ];
    for (arguments, status, message) in cases {
        let outcome = folder.run(arguments);
        assert_eq!((outcome.status, &*outcome.out), (status, ""), "{arguments}");
        assert!(outcome.err.contains(message), "{arguments}: {}", outcome.err);
    }
}

#[test]
fn verify_reads_the_file_as_the_solve_did() {
    let folder = Folder::new();
    folder.write("wege.csv", "Von;Nach;Weg\na;b;1.200\nb;a;3");
    let arguments = "postman wege.csv --column from=Von --column to=Nach --column cost=3";
    assert!(folder.run(arguments).err.contains("--decimal"));
    assert_eq!(folder.report(&format!("{arguments} --decimal comma"), 0)["objective"], 1203);
}

#[test]
fn the_summary_is_exact_and_standard_input_is_read() {
    let outcome = Folder::new().pipe("a,b,0.1\nb,c,0.2\nc,a,0.3", "postman - --start b");
    assert!(outcome.out.contains("cost        0.6\n") && outcome.out.contains("walk        b > "));
    assert!(outcome.err.starts_with("note: standard input, line 1: there is no header"));
}

#[test]
fn every_output_is_written() {
    let folder = Folder::new();
    let outcome =
        folder.run("postman town.csv --nodes town-nodes.csv --json -o r.json -o w.CSV -o m.svg");
    assert_eq!((outcome.status, &*outcome.err), (0, ""));
    assert_eq!(folder.read("r.json"), outcome.out);
    assert!(folder.read("w.CSV").starts_with("step,link,from,to,name,cost,total,deadhead,turn,"));
    assert!(folder.read("m.svg").contains("<title>Mill Lane</title>"));
}

#[test]
fn an_infeasible_network_gets_a_picture_but_no_walk() {
    let folder = Folder::new();
    assert_eq!(folder.run("postman island.csv -o w.csv -o m.svg").status, 3);
    assert!(folder.read("m.svg").contains("out of reach") && !folder.path("w.csv").exists());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_runner"));
    command.args(["matching", "-", "--max-weight", "--json"]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(ISLAND.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn every_command_has_examples() {
    let folder = Folder::new();
    for command in ["postman", "circuits", "flow", "matching", "verify"] {
        assert!(
            folder.run(&format!("{command} --help")).out.contains(&format!("  runner {command} "))
        );
    }
}
