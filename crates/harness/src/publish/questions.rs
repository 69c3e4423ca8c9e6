//! The question that an experiment asks, and its short answer.

use super::Chapter;
use super::tables::{Topic, by_setting};
use crate::experiment::{Experiment, builtin};

/// An answer stays short however many settings and pairs there are.
const MOST_SETTINGS: usize = 4;
const MOST_ABOUT_A_SETTING: usize = 6;

/// The paper's own experiments bear its names for them, which their tables' captions need.
const QUESTIONS: [(&str, &str); 6] = [
    ("The sweep protocol", "How often does v beat a constant rate? (Tables 1-3)"),
    ("The same-seed protocol", "Does v still win when only α changes between runs? (Tables 4-7)"),
    ("The purest protocol", "Does v win when every version is re-run? (Table 8)"),
    ("The four-version portfolio", "What does a portfolio of four versions gain?"),
    ("Re-runs with two feeders", "How much do re-runs of one instance differ, with two feeders?"),
    ("Re-runs with six feeders", "How much do re-runs of one instance differ, with six feeders?"),
];

pub fn question(experiment: &Experiment) -> &str {
    let known = QUESTIONS.iter().find(|(title, _)| *title == experiment.title);
    let is_builtin = builtin::ALL.iter().any(|it| it.name == experiment.name);
    known.filter(|_| is_builtin).map_or(&experiment.title, |(_, question)| question)
}

/// The first conclusions of a chapter. A later table's are taken only if all of them fit, since a
/// part of a list would mislead.
pub fn answer(chapter: &Chapter) -> Vec<Topic<'_>> {
    let fits = |topics: &[Topic]| topics.iter().all(|it| it.texts.len() <= MOST_ABOUT_A_SETTING);
    let mut taken = Vec::new();
    for table in chapter.tables() {
        let with_these = by_setting(taken.iter().copied().chain(&table.conclusions));
        if taken.is_empty() || fits(&with_these) {
            taken.extend(&table.conclusions);
        }
    }
    let mut topics = by_setting(taken);
    topics.sort_by_key(|topic| topic.about.is_some());
    topics.truncate(MOST_SETTINGS);
    topics.iter_mut().for_each(|topic| topic.texts.truncate(MOST_ABOUT_A_SETTING));
    topics
}
