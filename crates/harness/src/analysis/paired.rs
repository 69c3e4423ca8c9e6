//! Versions against each other, paired by trial.

use anyhow::Result;

use super::frame::Frame;
use super::grouped::Grouped;
use super::independence::{independent, share_of};
use super::measure::Measure;
use super::stats::{
    Friedman, MeanEstimate, SIGNIFICANCE, Share, SignedRank, bootstrap_mean, friedman, holm,
    mean_lies_within, sign_test, signed_rank,
};
use crate::experiment::{Experiment, Pair};

/// The margin within which two versions are equivalent, in percent of length.
pub const DEFAULT_MARGIN: f64 = 0.1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Finding {
    Identical,
    Equivalent,
    Better,
    Worse,
    Inconclusive,
}

impl Finding {
    pub fn word(self) -> &'static str {
        match self {
            Self::Identical => "identical",
            Self::Equivalent => "equivalent",
            Self::Better => "better",
            Self::Worse => "worse",
            Self::Inconclusive => "inconclusive",
        }
    }
}

#[derive(Debug, Clone)]
pub struct PairedTest {
    pub pair: Pair,
    /// `None` for all sizes together.
    pub size: Option<u32>,
    pub wins: Share,
    pub ties: Share,
    pub losses: Share,
    pub sign_p: f64,
    /// Of the wins and of the losses, those in which a route is infeasible.
    pub by_feasibility: [u64; 2],
    /// The p-value behind "better" or "worse", corrected over the setting's tests.
    pub verdict_p: f64,
    /// The trials where both routes are feasible, on which all that follows rests.
    pub feasible: usize,
    pub ranks: SignedRank,
    pub holm_p: f64,
    /// The mean relative difference, in percent. It is positive where `pair.version` is shorter.
    pub gain: Option<MeanEstimate>,
    differences: Vec<f64>,
}

/// What one test says, before any correction.
#[derive(Clone, Copy)]
struct Evidence {
    p: f64,
    favours_first: bool,
}

impl PairedTest {
    /// Its corrected p-values are still to be filled in.
    fn new(
        pair: Pair,
        size: Option<u32>,
        wins: Share,
        losses: Share,
        differences: Vec<f64>,
    ) -> Self {
        let by_length = |sign: f64| differences.iter().filter(|&it| sign * it > 0.0).count() as u64;
        Self {
            pair,
            size,
            wins,
            ties: Share { count: wins.total - wins.count - losses.count, total: wins.total },
            losses,
            sign_p: sign_test(wins.count, losses.count),
            by_feasibility: [wins.count - by_length(1.0), losses.count - by_length(-1.0)],
            verdict_p: 1.0,
            feasible: differences.len(),
            ranks: signed_rank(&differences),
            holm_p: 1.0,
            gain: bootstrap_mean(&differences),
            differences,
        }
    }

    pub fn finding(&self, margin: f64) -> Finding {
        if self.ties.count == self.ties.total {
            Finding::Identical
        } else if self.is_bounded_by(margin) {
            Finding::Equivalent
        } else if self.verdict_p >= SIGNIFICANCE || self.is_mixed() {
            Finding::Inconclusive
        } else if self.evidence().favours_first {
            Finding::Better
        } else {
            Finding::Worse
        }
    }

    /// Whether the data bound the difference by the margin. A few ties are identical, but do not.
    pub fn is_bounded_by(&self, margin: f64) -> bool {
        !self.feasibility_differs()
            && self.gain.is_some_and(|gain| gain.interval_90.lies_within(margin))
            && mean_lies_within(&self.differences, margin)
    }

    pub fn feasibility_differs(&self) -> bool {
        self.by_feasibility != [0, 0]
    }

    /// Whether one version clearly wins more often, and the other is clearly feasible more often.
    pub fn is_mixed(&self) -> bool {
        let [overall, feasibility] = self.sign_tests();
        overall.p.max(feasibility.p) < SIGNIFICANCE
            && overall.favours_first != feasibility.favours_first
    }

    /// Over all trials and over those with an infeasible route.
    fn sign_tests(&self) -> [Evidence; 2] {
        [[self.wins.count, self.losses.count], self.by_feasibility].map(|[wins, losses]| Evidence {
            p: sign_test(wins, losses),
            favours_first: wins > losses,
        })
    }

    /// The test that decides the verdict.
    fn evidence(&self) -> Evidence {
        if !self.feasibility_differs() {
            return Evidence { p: self.ranks.p, favours_first: self.ranks.rank_biserial > 0.0 };
        }
        // Lengths alone would flatter a version that often fails. Taking the better of two sign
        // tests doubles the p-value.
        let [overall, feasibility] = self.sign_tests();
        let stronger = if overall.p <= feasibility.p { overall } else { feasibility };
        Evidence { p: (2.0 * stronger.p).min(1.0), ..stronger }
    }
}

/// Every pair over all sizes and at each. Holm's correction runs over all of them.
pub(super) fn tests(results: &Grouped, experiment: &Experiment) -> Result<Vec<PairedTest>> {
    let mut tests = Vec::new();
    for &pair in &experiment.pairs {
        for size in experiment.instances.all_and_each_size() {
            let frame = results.at_size(size)?;
            let frame = independent(&frame, experiment, [pair.version, pair.against])?;
            tests.push(test(&frame, pair, size)?);
        }
    }
    let of_ranks = holm(&tests.iter().map(|test| test.ranks.p).collect::<Vec<_>>());
    let of_verdicts = holm(&tests.iter().map(|test| test.evidence().p).collect::<Vec<_>>());
    for (index, test) in tests.iter_mut().enumerate() {
        test.holm_p = of_ranks[index];
        test.verdict_p = of_verdicts[index];
    }
    Ok(tests)
}

fn test(frame: &Frame, pair: Pair, size: Option<u32>) -> Result<PairedTest> {
    let wins = share_of(Measure::Better(pair), frame)?;
    let losses = share_of(Measure::Worse(pair), frame)?;
    let differences = gains(frame, pair)?.into_iter().flatten().collect();
    Ok(PairedTest::new(pair, size, wins, losses, differences))
}

/// In each trial where both are feasible, the percent by which the pair's first version is shorter.
///
/// It is relative to the mean of the two lengths, so that swapping the versions only flips its sign.
pub(super) fn gains(frame: &Frame, pair: Pair) -> Result<Vec<Option<f64>>> {
    let gain = |(own, other): (f64, f64)| {
        if own == other { 0.0 } else { 200.0 * (other - own) / (other + own) }
    };
    let own = frame.feasible_lengths(pair.version)?;
    let other = frame.feasible_lengths(pair.against)?;
    Ok(own.into_iter().zip(other).map(|(own, other)| own.zip(other).map(gain)).collect())
}

/// The number of trials where all versions are feasible, and the test unless they are all ties.
pub(super) fn among_all(
    frame: &Frame,
    experiment: &Experiment,
) -> Result<(usize, Option<Friedman>)> {
    let frame = independent(frame, experiment, frame.versions())?;
    let lengths: Vec<_> =
        frame.versions().map(|version| frame.feasible_lengths(version)).collect::<Result<_>>()?;
    let row = |trial: usize| lengths.iter().map(|of_version| of_version[trial]).collect();
    let rows: Vec<Vec<f64>> = (0..frame.trials()).filter_map(row).collect();
    Ok((rows.len(), friedman(&rows)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The finding on 900 trials: so many that length decides by 0.01 %, so many that feasibility
    /// decides, each as wins and losses, and ties for the rest.
    fn finding(by_length: [usize; 2], by_feasibility: [usize; 2]) -> Finding {
        let mut differences = [vec![0.01; by_length[0]], vec![-0.01; by_length[1]]].concat();
        let ties = 900 - differences.len() - by_feasibility[0] - by_feasibility[1];
        differences.extend(vec![0.0; ties]);
        let [wins, losses] = [0, 1].map(|side| Share {
            count: (by_length[side] + by_feasibility[side]) as u64,
            total: 900,
        });
        let test =
            PairedTest::new(Pair { version: 0, against: 1 }, None, wins, losses, differences);
        PairedTest { verdict_p: test.evidence().p, ..test }.finding(DEFAULT_MARGIN)
    }

    #[test]
    fn a_difference_in_feasibility_rules_out_equivalence_and_decides_by_its_sign() {
        assert_eq!(finding([20, 20], [0, 0]), Finding::Equivalent);
        assert_eq!(finding([20, 20], [0, 2]), Finding::Inconclusive);
        assert_eq!(finding([0, 0], [0, 57]), Finding::Worse);
        assert_eq!(finding([400, 400], [30, 0]), Finding::Better);
        assert_eq!(finding([0, 300], [1, 0]), Finding::Worse);
        assert_eq!(finding([500, 0], [0, 100]), Finding::Inconclusive);
    }
}
