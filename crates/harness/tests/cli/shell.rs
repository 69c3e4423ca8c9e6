//! Being a good command among others.

use crate::lab::{Lab, Ran, assert_has};

#[test]
fn a_reader_that_leaves_early_is_no_error_and_the_files_are_still_written() {
    let lab = Lab::small();
    for arguments in ["run small.toml", "compare results", "completions zsh", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = Ran::expecting(0, lab.command(arguments).stdout(writer).output().unwrap());
        assert!(!ran.err.contains("error") && !ran.err.contains("panic"), "{}", ran.err);
    }
    assert!(lab.path("results/small/comparison.csv").exists());
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish"] {
        assert_has(
            &Lab::new().run(&format!("completions {shell}")).out,
            &["reproduce", "max-tour"],
        );
    }
}

#[test]
fn bad_usage_ends_with_2_and_a_hint() {
    let lab = Lab::new();
    lab.refuses("reproduce table-9", &["table-8"]);
    lab.refuses("reproduce table-1 --series 0", &["1-10"]);
    lab.refuses("reproduce table-1 --threads 0", &["--threads"]);
    lab.refuses("run missing.toml", &["missing.toml", "Check the path"]);
}
