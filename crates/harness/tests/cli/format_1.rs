//! Result folders and experiment files of format version 1, which every later release must read.
//! The fixture was written by the first release. Never regenerate it.

use crate::lab::{Lab, Row, assert_has, assert_same, in_project};

fn with_fixture() -> Lab {
    let lab = Lab::new();
    lab.copy_in(&in_project("crates/harness/tests/fixtures/format-1"), "");
    lab
}

/// Later releases may add columns.
#[track_caller]
fn assert_holds(found: Vec<Row>, expected: Vec<Row>) {
    let known = |mut row: Row| {
        row.retain(|column, _| expected[0].contains_key(column));
        row
    };
    assert_same(found.into_iter().map(known).collect(), expected.clone());
}

#[test]
fn a_stored_folder_opens_whole() {
    let lab = with_fixture();
    assert_eq!(lab.run("export stored --out csv").err, "");
    for name in ["runs.csv", "ports.csv", "optima.csv"] {
        assert_holds(lab.rows(&format!("csv/{name}")), lab.rows(&format!("expected/{name}")));
    }
    lab.run("report stored --strict");
    assert_holds(lab.rows("stored/random/comparison.csv"), lab.rows("expected/comparison.csv"));
    assert_has(&lab.run("show stored/own --ports 5 --instance 1").out, &["matches its stored run"]);
}

/// Holds for as long as the algorithm revision is 1.
#[test]
fn its_experiment_files_extend_it_and_give_the_same_runs_afresh() {
    let lab = with_fixture();
    for file in ["own.toml", "random.toml"] {
        assert_eq!(lab.run(&format!("run {file} --out stored")).solved(), 0);
        lab.run(&format!("run {file} --out fresh --shard 1/1"));
    }
    assert_holds(lab.runs("fresh"), lab.rows("expected/runs.csv"));
    assert!(lab.run("run random.toml --out stored --series 3 --shard 1/1").solved() > 0);
}
