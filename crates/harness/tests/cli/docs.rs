//! The manual's examples are true.

use std::fs;

use crate::lab::{Lab, assert_has, in_project};

/// The fenced blocks of one language on a page.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(in_project(page)).unwrap();
    let opening = format!("```{language}\n");
    let found: Vec<String> =
        text.split(&opening).skip(1).map(|rest| rest.split("```").next().unwrap().into()).collect();
    assert!(!found.is_empty(), "{page} has no {language} block");
    found
}

#[test]
fn the_example_experiments_run() {
    for example in blocks("docs/experiments.md", "toml") {
        let lab = Lab::new();
        lab.copy_in(&in_project("examples"), "examples");
        lab.write("mine.toml", example);
        let ran = lab.run("run mine.toml");
        assert!(ran.solved() > 0);
        assert_has(&ran.out, &["against", "report.html"]);
    }
}

#[test]
fn the_readme_shows_what_its_commands_print() {
    for block in blocks("README.md", "console") {
        let (command, shown) = block.split_once('\n').unwrap();
        let lab = Lab::new();
        lab.copy_in(&in_project("examples"), "examples");
        let printed = lab.run(command.strip_prefix("$ feederlab ").unwrap()).out;
        assert!(printed.starts_with(shown), "{command} prints:\n{printed}");
    }
}
