//! Picking the trial that a route figure shows.

use super::measure::Measure;
use super::sample::{Sample, Trial};
use crate::experiment::Pair;

pub struct Example<'a> {
    pub trial: &'a Trial,
    /// How many trials it was picked from.
    pub candidates: usize,
    /// Whether those were only the trials where the other versions tie.
    pub others_tie: bool,
    /// By how many percent the favoured version is shorter than each other feasible one.
    pub gains: Vec<(usize, f64)>,
}

impl Sample {
    /// The first trial of a size where `favoured` gains most on the best of the others.
    pub fn example(&self, size: u32, favoured: usize, others_tie: bool) -> Option<Example<'_>> {
        let others = || self.versions().filter(move |&other| other != favoured);
        let gain = |trial, against| {
            self.value(Measure::PercentShorter(Pair { version: favoured, against }), trial)
        };
        let do_tie = |trial: &&Trial| {
            others()
                .zip(others().skip(1))
                .all(|(a, b)| self.result(trial, a).quality == self.result(trial, b).quality)
        };
        let others_tie = others_tie && self.trials_at(Some(size)).any(|trial| do_tie(&trial));
        let candidates: Vec<&Trial> =
            self.trials_at(Some(size)).filter(|trial| !others_tie || do_tie(trial)).collect();
        let least_gain = |trial| {
            others().map(|other| gain(trial, other).unwrap_or(f64::MIN)).fold(f64::MAX, f64::min)
        };
        let trial = candidates
            .iter()
            .copied()
            .reduce(|best, next| if least_gain(next) > least_gain(best) { next } else { best })?;
        let gains = others().filter_map(|other| Some((other, gain(trial, other)?))).collect();
        Some(Example { trial, candidates: candidates.len(), others_tie, gains })
    }
}
