//! The paper's six claims, each judged by a fixed rule on the built-in studies.
//!
//! `docs/claims.md` gives the rules in words.

mod rules;
mod standing;

use anyhow::Result;

pub use rules::{Grounds, LEAST_PORTFOLIO_GAIN, MARGIN, MARGIN_IN_POINTS, MARGIN_OF_A_SLOPE};
pub use standing::{ClaimVerdict, Rival, Standing};

use super::results::Results;
use super::sample::Sample;
use crate::experiment::{Reading, builtin};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    Shorter = 1,
    Repeats,
    GrowsUseful,
    PortfolioGains,
    Spread,
    RerunsNeeded,
}

impl Claim {
    pub const ALL: [Self; 6] = [
        Self::Shorter,
        Self::Repeats,
        Self::GrowsUseful,
        Self::PortfolioGains,
        Self::Spread,
        Self::RerunsNeeded,
    ];

    /// The built-in experiments on which the claim is judged, the chief one first.
    pub fn studies(self) -> &'static [&'static str] {
        match self {
            Self::Shorter => &["equal-budget", "binding-limits"],
            Self::Repeats => &["another-series"],
            Self::GrowsUseful => &["binding-limits"],
            Self::PortfolioGains => &["portfolio"],
            Self::Spread => &["stream-spread"],
            Self::RerunsNeeded => &["reruns-needed"],
        }
    }
}

/// A claim in one reading.
pub struct Ruling {
    pub claim: Claim,
    pub reading: Reading,
    pub verdict: ClaimVerdict,
    pub grounds: Grounds,
}

impl Ruling {
    pub fn is_run(&self) -> bool {
        self.verdict != ClaimVerdict::NotRun
    }
}

/// The reading in which the claims are judged, if there is only one.
pub fn only_reading(rulings: &[Ruling]) -> Option<Reading> {
    let first = rulings.first()?.reading;
    rulings.iter().all(|it| it.reading == first).then_some(first)
}

/// Every claim in each reading that these results have, or nothing if they hold none of the studies.
pub fn rulings(all: &[&Results]) -> Result<Vec<Ruling>> {
    let mut rulings = Vec::new();
    for reading in Reading::BOTH {
        let mut in_this_reading = Vec::new();
        let mut has_a_study = false;
        for claim in Claim::ALL {
            let studies = claim.studies().iter().map(|name| study(all, name, reading));
            let studies: Vec<Option<Vec<&Sample>>> = studies.collect::<Result<_>>()?;
            has_a_study |= studies.iter().any(Option::is_some);
            let grounds = match studies.into_iter().collect::<Option<Vec<_>>>() {
                Some(studies) => Grounds::of(claim, &studies)?,
                None => Grounds::NotRun,
            };
            in_this_reading.push(Ruling { claim, reading, verdict: grounds.verdict(), grounds });
        }
        if has_a_study {
            rulings.extend(in_this_reading);
        }
    }
    rulings.sort_by_key(|ruling| ruling.claim as u8);
    Ok(rulings)
}

/// A built-in study's samples in one reading, with the fewest feeders first, if all are stored.
/// A user's edited copy may bear the same name, and is no evidence.
pub fn study<'a>(
    all: &[&'a Results],
    name: &str,
    reading: Reading,
) -> Result<Option<Vec<&'a Sample>>> {
    let Some(results) = all.iter().find(|it| it.experiment().name == name) else { return Ok(None) };
    let Some(original) = builtin::ALL.iter().find(|it| it.name == name) else { return Ok(None) };
    let original = original.experiment()?;
    let stored = results.experiment();
    let is_unchanged = stored.versions == original.versions
        && stored.compare_by == original.compare_by
        && stored.instances.is_random_like(&original.instances)
        && original.pairs.iter().all(|pair| stored.pairs.contains(pair));
    let wanted = original.settings.iter().filter(|setting| setting.reading() == Some(reading));
    let samples: Option<Vec<&Sample>> =
        wanted.map(|setting| results.samples.iter().find(|it| it.setting == *setting)).collect();
    let share_series =
        |samples: &Vec<&Sample>| samples.iter().all(|it| it.series == samples[0].series);
    Ok(samples.filter(|samples| is_unchanged && !samples.is_empty() && share_series(samples)))
}
