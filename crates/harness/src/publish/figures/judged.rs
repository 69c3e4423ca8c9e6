//! The one judgement that counts for each of the paper's figures.

use crate::analysis::{Judgement, Results};
use crate::experiment::{Reading, Setting, paper};

/// The tables that give three pairs of versions at each size.
pub(super) const TABLES_BY_SIZE: [&str; 6] =
    ["table-1", "table-2", "table-3", "table-4", "table-5", "table-6"];

pub(super) fn pair_of(figure: &paper::Figure) -> [&str; 2] {
    [&figure.version, &figure.against]
}

/// Whether a setting is the paper's under this reading, with any number of feeders.
fn is_as_published(setting: &Setting, reading: Reading) -> bool {
    let published =
        Setting { name: reading.name().into(), h_min: reading.h_min(), ..Setting::paper() };
    Setting { feeders: published.feeders, ..setting.clone() } == published
}

/// The judgements under a reading over all these experiments. Each figure counts once, with its
/// first tested verdict if it has one.
pub(in crate::publish) fn judged_once<'a>(
    all: &[&'a Results],
    reading: Reading,
) -> Vec<&'a Judgement> {
    let samples = all.iter().flat_map(|results| &results.samples);
    let samples = samples.filter(|it| is_as_published(&it.setting, reading));
    let mut judgements: Vec<&Judgement> = Vec::new();
    for judgement in samples.flat_map(|sample| &sample.judgements) {
        judgements.retain(|known| !known.gives_way_to(judgement));
        if !judgements.iter().any(|known| std::ptr::eq(known.figure, judgement.figure)) {
            judgements.push(judgement);
        }
    }
    judgements
}

/// A source in published.csv, as a reader would name it.
pub(in crate::publish) fn source_label(source: &str) -> String {
    match source {
        "text" => "Text".into(),
        "text-second-series" => "2nd series".into(),
        table => table.replace("table-", "Table "),
    }
}
