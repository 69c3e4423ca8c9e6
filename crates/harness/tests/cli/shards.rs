//! Shares of an experiment add up to the whole.

use crate::lab::{Lab, Ran, assert_has, assert_same};

fn with_single_run() -> Lab {
    let lab = Lab::small();
    lab.run("run small.toml --series 1-2 --out single");
    lab
}

fn assert_equals_single_run(lab: &Lab) {
    lab.run("report results --strict");
    for part in ["runs", "tables"] {
        assert_same(
            lab.files(&format!("results/small/{part}")),
            lab.files(&format!("single/small/{part}")),
        );
    }
}

#[test]
fn shards_in_one_folder_at_once_share_the_work_and_equal_a_single_run() {
    let lab = with_single_run();
    let children =
        [1, 2, 3].map(|it| lab.start(&format!("run small.toml --series 1-2 --shard {it}/3")));
    let made = children.map(|child| Ran::expecting(0, child.wait_with_output().unwrap()).solved());
    let total = lab.runs("single").len();
    assert_eq!(made.iter().sum::<usize>(), total);
    assert!(made.iter().all(|share| (3 * share).abs_diff(total) < total / 6), "{made:?}");
    assert_equals_single_run(&lab);
}

#[test]
fn merge_names_a_missing_shard_and_then_equals_a_single_run() {
    let lab = with_single_run();
    for shard in 1..=3 {
        lab.run(&format!("run small.toml --series 1-2 --shard {shard}/3 --out part-{shard}"));
    }
    assert_has(&lab.ends(1, "merge part-1 part-3 --out results").err, &["shard 2/3"]);
    assert_has(&lab.ends(1, "report results").err, &["shard 2/3", "no series is whole"]);
    lab.run("merge part-2 part-3/small --out results");
    assert_equals_single_run(&lab);
}

#[test]
fn the_runs_on_a_single_instance_are_shared_too() {
    let lab = Lab::new();
    let version = "[[version]]\nname = 'v1'\nrate = 1\nruns = 200";
    lab.experiment("one.toml", &format!("[instances]\nsizes = [12]\ncount = 1\n{version}"));
    for shard in 1..=4 {
        assert_eq!(lab.run(&format!("run one.toml --shard {shard}/4")).solved(), 50);
    }
    assert_eq!(lab.run("run one.toml").solved(), 0);
}

#[test]
fn merge_refuses_folders_of_a_changed_experiment_and_writes_nothing() {
    let lab = with_single_run();
    lab.edit("small.toml", "rate = 100", "rate = 50");
    lab.run("run small.toml --series 3 --out changed");
    lab.refuses("merge single changed --out results", &["cannot be pooled", "100.0 against 50.0"]);
    assert!(!lab.path("results").exists());
}

#[test]
fn shards_count_from_1() {
    let lab = Lab::small();
    for shard in ["0/3", "4/3", "1/0", "2"] {
        lab.refuses(&format!("run small.toml --shard {shard}"), &["K from 1 to N"]);
    }
}
