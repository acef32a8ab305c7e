//! `batch` and `completions`.

use super::Folder;

const FILES: &str = "town.csv koenigsberg.csv one-way.csv";

impl Folder {
    /// Some columns of each row of results, in sorted order.
    fn columns(&self, file: &str, columns: &[&str]) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path(file)).unwrap();
        let header = reader.headers().unwrap().clone();
        let at = |column: &&str| header.iter().position(|it| it == *column).unwrap();
        let pick = |row: csv::StringRecord| {
            columns.iter().map(|it| &row[at(it)]).collect::<Vec<_>>().join(" ")
        };
        let mut rows: Vec<String> = reader.records().map(|row| pick(row.unwrap())).collect();
        rows.sort();
        rows
    }

    fn succeeds(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!(outcome.status, 0, "{arguments}: {}", outcome.err);
        outcome.out
    }

    fn refuses(&self, arguments: &str, status: i32, words: &str) {
        let outcome = self.run(arguments);
        assert!(
            outcome.status == status && outcome.err.contains(words),
            "{arguments}: {}",
            outcome.err
        );
    }
}

#[test]
fn each_row_is_what_the_solver_reports_with_the_same_flags() {
    let folder = Folder::new();
    for command in [
        "postman town.csv --open",
        "circuits one-way.csv --count --max-length 4",
        "dcp meters.csv --radius 0.3",
        "vrp shops.csv --capacity 80",
        "flow shipping.min",
        "matching pairs.csv --max-weight",
    ] {
        let results = format!("{}-results.csv", &command[..3]);
        folder.succeeds(&format!("batch {command} -o {results}"));
        let expected = format!("optimal {}", folder.report(command, 0)["objective"]);
        assert_eq!(folder.columns(&results, &["status", "objective"]), [expected]);
    }
}

#[test]
fn a_bad_file_costs_one_row_and_the_rest_are_compared() {
    let folder = Folder::new();
    folder.write("bad.csv", "from,to,cost\na,b,x");
    folder.write("light.csv", "from,to,cost\na,b,3");
    folder.write("heavy.csv", "from,to,cost\na,b,5");
    folder.write("best.csv", "instance,value,status\nlight,3,optimal\nheavy,4,best_known");
    let files = "bad.csv absent.csv light.csv heavy.csv";
    let out = folder
        .succeeds(&format!("batch matching {files} --max-weight --reference best.csv -o r.csv"));
    assert_eq!(
        folder.columns("r.csv", &["instance", "status", "versus", "reference_gap"]),
        [
            "absent.csv error  ",
            "bad.csv error  ",
            "heavy.csv optimal better -0.25",
            "light.csv optimal equal 0.0"
        ]
    );
    assert!(folder.read("r.csv").contains("bad.csv, line 2"));
    assert!(out.contains("proved      2\nfailed      2\n") && out.contains("-12.500%"), "{out}");
    folder.refuses("batch flow bad.csv -o all-bad.csv", 1, "failed");
}

#[test]
fn a_torn_file_is_resumed_with_no_row_lost_or_doubled() {
    let folder = Folder::new();
    folder.succeeds(&format!("batch postman {FILES} --seeds 1-2 -o r.csv"));
    let (whole, runs) = (folder.read("r.csv"), folder.columns("r.csv", &["digest", "seed"]));
    let kept: String = whole.split_inclusive('\n').take(3).collect();
    folder.write("r.csv", &whole[..kept.len() + 20]);
    folder.succeeds(
        "batch postman one-way.csv ./town.csv koenigsberg.csv town.csv --seeds 2,1 -o r.csv",
    );
    assert!(folder.read("r.csv").starts_with(&kept));
    assert_eq!((runs.len(), folder.columns("r.csv", &["digest", "seed"])), (6, runs));
}

#[test]
fn results_of_another_batch_are_left_alone() {
    let folder = Folder::new();
    folder.succeeds("batch postman town.csv -o r.csv");
    let before = ["r.csv", "pairs.csv"].map(|name| folder.read(name));
    folder.write("best.csv", "instance,value\ntown,1");
    for (flags, status, words) in [
        ("--open -o r.csv", 1, "r.csv, line 2: this run was `postman --time-limit=60`"),
        ("--time-limit 5 -o r.csv", 1, "--time-limit=5"),
        ("--shard 1/2 -o r.csv", 1, "of shard 1/1"),
        ("--reference best.csv -o r.csv", 1, "another --reference"),
        ("-o pairs.csv", 1, "not the header"),
        ("pairs.csv -o pairs.csv", 2, "among the inputs"),
        ("- -o r.csv", 2, "standard input"),
        ("--radius 1 -o r.csv", 2, "--radius"),
    ] {
        folder.refuses(&format!("batch postman town.csv {flags}"), status, words);
    }
    folder.write("town.csv", "from,to\na,b");
    folder.refuses("batch postman town.csv -o r.csv", 1, "town.csv has changed");
    folder.refuses("batch postman ./town.csv -o r.csv", 1, "town.csv has changed");
    folder.refuses("batch merge r.csv -o pairs.csv", 1, "something other than this batch");
    assert_eq!(["r.csv", "pairs.csv"].map(|name| folder.read(name)), before);
}

#[test]
fn a_corrected_command_starts_again_and_results_are_no_input() {
    let folder = Folder::new();
    folder.refuses("batch vrp shops.csv -o r.csv", 1, "--capacity");
    folder.succeeds("batch vrp shops.csv --capacity 80 -o r.csv");
    folder.succeeds("batch vrp r.csv shops.csv --capacity 80 -o r.csv");
    assert_eq!(folder.columns("r.csv", &["instance", "status"]), ["shops.csv optimal"]);
}

#[test]
fn shards_merge_into_the_whole_and_missing_ones_are_named() {
    let folder = Folder::new();
    let batch = format!("batch postman {FILES} --seeds 1-2");
    folder.succeeds(&format!("{batch} -o whole.csv"));
    for shard in 1..=4 {
        folder.succeeds(&format!("{batch} --shard {shard}/4 -o {shard}.csv"));
    }
    folder.succeeds("batch postman town.csv --seeds 1-6 --shard 3/4 -o other.csv");
    folder.write(
        "short.csv",
        &folder.read("1.csv").split_inclusive('\n').take(2).collect::<String>(),
    );
    for (parts, words) in [
        ("short.csv 2.csv 4.csv", "shard 1/4 has 1 of its 2 runs\n  shard 3/4 is missing"),
        ("1.csv 2.csv other.csv 4.csv", "other.csv, line 2: this batch had other files"),
        ("1.csv short.csv", "this run is also in 1.csv"),
    ] {
        folder.refuses(&format!("batch merge {parts} -o all.csv"), 1, words);
    }
    assert!(!folder.path("all.csv").exists());
    folder.succeeds("batch merge 4.csv 3.csv 2.csv 1.csv -o all.csv");
    let columns = ["instance", "seed", "objective"];
    assert_eq!(folder.columns("all.csv", &columns), folder.columns("whole.csv", &columns));

    assert!(folder.succeeds("batch profile all.csv whole.csv -o p.svg").contains("6 runs"));
    assert_eq!(folder.read("p.svg").matches("<polyline").count(), 4);
}

/// A named pipe stands for a solve that never ends.
#[cfg(unix)]
#[test]
fn a_killed_batch_takes_its_runs_along_and_a_hung_run_costs_one_row() {
    use std::io::Write;
    use std::process::Command;

    let folder = Folder::new();
    assert!(Command::new("mkfifo").arg(folder.path("z-pipe")).status().unwrap().success());
    let arguments = "batch postman town.csv z-pipe --time-limit 0 -j 1 -o r.csv";
    let mut batch = Command::new(env!("CARGO_BIN_EXE_runner"));
    let mut batch = batch.current_dir(folder.path("")).args(arguments.split(' ')).spawn().unwrap();
    // This returns once the second run has opened the other end.
    let mut pipe = std::fs::File::options().write(true).open(folder.path("z-pipe")).unwrap();
    folder.refuses(arguments, 1, "another batch is writing");
    batch.kill().unwrap();
    batch.wait().unwrap();
    let is_closed = (0..6000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        pipe.write_all(b"\n").is_err()
    });
    assert!(is_closed, "the run has outlived its batch");
    assert_eq!(folder.columns("r.csv", &["instance"]), ["town.csv"]);

    folder.succeeds(&format!("{arguments} --grace 0"));
    assert_eq!(folder.columns("r.csv", &["instance", "status"])[1..], ["z-pipe hung"]);
}

#[test]
fn completions_know_the_flags_of_a_batch() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = folder.succeeds(&format!("completions {shell}"));
        assert!(script.contains("largest-component") && script.contains("shard"), "{shell}");
    }
}
