//! What is measured in each trial.

use std::collections::BTreeSet;
use std::sync::PoisonError;

use anyhow::Result;

use super::sample::{Sample, Trial};
use super::tally::{Tallies, Tally};
use crate::experiment::{CompareBy, Pair};

/// A `usize` is a version's index. Down to `Feasible` a measure is 0 or 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Measure {
    Better(Pair),
    Worse(Pair),
    Equal(Pair),
    BetterThanAll(usize),
    WorseThanAll(usize),
    WorseThanNone(usize),
    /// The first run to reach the version's result is this one, counted from 0.
    BestAtRun(usize, u32),
    /// This run is as good as the version's result.
    ReachedByRun(usize, u32),
    /// This run is better than all the version's others.
    ReachedOnlyByRun(usize, u32),
    BestAlphaAboveOne(usize),
    SingleTour,
    Feasible(usize),
    /// Where every version is feasible.
    Length(usize),
    /// 100 (1 - length / the other's length), where both are feasible.
    PercentShorter(Pair),
    Runs(usize),
    Generations(usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum By {
    Size,
    Series,
}

impl Sample {
    pub fn tallies(&self, measure: Measure, by: By) -> Result<Tallies> {
        let known = || self.tallies.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(tallies) = known().get(&(measure, by)) {
            return Ok(tallies.clone());
        }
        let group = |trial: &Trial| match by {
            By::Size => self.cases[trial.case].key.ports,
            By::Series => self.cases[trial.case].series,
        };
        let tallies = Tallies::of(
            self.trials
                .iter()
                .filter_map(|trial| Some((group(trial), self.value(measure, trial)?))),
        )?;
        known().insert((measure, by), tallies.clone());
        Ok(tallies)
    }

    /// A measure at one size, or with `None` over all.
    pub fn tally(&self, measure: Measure, size: Option<u32>) -> Result<Tally> {
        Ok(self.tallies(measure, By::Size)?.at(size))
    }

    /// The pair's lengths, if both are feasible.
    pub(super) fn lengths(&self, trial: &Trial, pair: Pair) -> Option<(f64, f64)> {
        let length = |version| self.result(trial, version).quality.feasible_length();
        length(pair.version).zip(length(pair.against))
    }

    pub(super) fn value(&self, measure: Measure, trial: &Trial) -> Option<f64> {
        let quality = |version| self.result(trial, version).quality;
        let others =
            |version: usize| self.versions().filter(move |&other| other != version).map(quality);
        let spent = |version: usize| {
            let (runs, pick) =
                (&self.cases[trial.case].runs[version], trial.picks[version] as usize);
            if self.experiment.compare_by == CompareBy::Run {
                &runs[pick..=pick]
            } else {
                &runs[..]
            }
        };
        let reaches = |version, run: u32| {
            spent(version).get(run as usize).is_some_and(|it| it.quality == quality(version))
        };
        let holds = match measure {
            Measure::Better(pair) => quality(pair.version) < quality(pair.against),
            Measure::Worse(pair) => quality(pair.version) > quality(pair.against),
            Measure::Equal(pair) => quality(pair.version) == quality(pair.against),
            Measure::BetterThanAll(version) => {
                others(version).all(|other| quality(version) < other)
            }
            Measure::WorseThanAll(version) => others(version).all(|other| quality(version) > other),
            Measure::WorseThanNone(version) => {
                others(version).all(|other| quality(version) <= other)
            }
            Measure::BestAtRun(version, run) => trial.picks[version] == run,
            Measure::ReachedByRun(version, run) => reaches(version, run),
            Measure::ReachedOnlyByRun(version, run) => (0..spent(version).len() as u32)
                .all(|other| reaches(version, other) == (other == run)),
            Measure::BestAlphaAboveOne(version) => {
                self.steps[version].get(trial.picks[version] as usize)?.alpha()? > 1.0
            }
            Measure::SingleTour => {
                self.versions().all(|version| self.result(trial, version).tours == 1)
            }
            Measure::Feasible(version) => quality(version).violation == 0.0,
            Measure::Length(version) => {
                return self.is_feasible(trial).then(|| quality(version).length);
            }
            Measure::PercentShorter(pair) => {
                return self.lengths(trial, pair).map(|(own, other)| {
                    if other > 0.0 { 100.0 * (1.0 - own / other) } else { 0.0 }
                });
            }
            Measure::Runs(version) => return Some(spent(version).len() as f64),
            Measure::Generations(version) => {
                return Some(spent(version).iter().map(|run| f64::from(run.generations)).sum());
            }
        };
        Some(f64::from(u8::from(holds)))
    }

    /// The mean runs of a pair's two versions, if they are more than a twentieth apart.
    pub fn unequal_runs(&self, pair: Pair) -> Result<Option<(f64, f64)>> {
        let runs = |version| self.tally(Measure::Runs(version), None).map(Tally::mean);
        Ok(runs(pair.version)?
            .zip(runs(pair.against)?)
            .filter(|(a, b)| a.max(*b) > 1.05 * a.min(*b)))
    }

    pub fn versions_with_unequal_runs(&self) -> Result<BTreeSet<usize>> {
        let mut versions = BTreeSet::new();
        for &pair in &self.experiment.pairs {
            versions.extend(
                self.unequal_runs(pair)?.into_iter().flat_map(|_| [pair.version, pair.against]),
            );
        }
        Ok(versions)
    }

    /// How many trials have their best run at each step of a version.
    pub fn best_run_counts(&self, version: usize, size: Option<u32>) -> Vec<u64> {
        let mut counts = vec![0; self.steps[version].len()];
        for trial in self.trials_at(size) {
            if let Some(count) = counts.get_mut(trial.picks[version] as usize) {
                *count += 1;
            }
        }
        counts
    }

    pub(super) fn trials_at(&self, size: Option<u32>) -> impl Iterator<Item = &Trial> {
        self.trials
            .iter()
            .filter(move |trial| size.is_none_or(|size| self.cases[trial.case].key.ports == size))
    }
}
