//! What is said about time, the one budget that unlike solvers have in common.

use anyhow::Result;

use super::model::Statement;
use super::wording::{about, counted_trials, trial_noun};
use crate::analysis::{Sample, TimeBalance};
use crate::support::numbers::fixed;
use crate::support::wording::grouped;

/// The decimals that give a time three digits.
pub fn time_decimals(value: f64) -> usize {
    (2.0 - libm::log10(value).floor()).clamp(0.0, 9.0) as usize
}

/// `0.412 ms` or `12.5 s`
fn duration(seconds: f64) -> String {
    let (value, unit) = if seconds < 1.0 { (1000.0 * seconds, "ms") } else { (seconds, "s") };
    format!("{} {unit}", fixed(value, time_decimals(value)))
}

/// The mean times of the most unequal pair of unlike solvers, or that they are not known.
pub fn unequal_times(sample: &Sample) -> Result<Option<Statement>> {
    let mut unequal = Vec::new();
    for &pair in &sample.experiment.pairs {
        match sample.time_balance(pair)? {
            Some(TimeBalance::NotRecorded) => {
                let text = "Times are not recorded, so the budgets of unlike solvers cannot be \
                            compared. Run the experiment into another --out to time it.";
                return Ok(Some(about(sample, text)));
            }
            Some(TimeBalance::More | TimeBalance::Less) => unequal.push(pair),
            Some(TimeBalance::Equal) | None => {}
        }
    }
    if unequal.is_empty() {
        return Ok(None);
    }
    let times = sample.times()?;
    let timed = |version| Some((times.mean(version)?, sample.experiment.version_name(version)));
    let pairs = unequal.iter().filter_map(|it| Some([timed(it.version)?, timed(it.against)?]));
    let ratio = |[(own, _), (other, _)]: &[(f64, &str); 2]| (own / other).max(other / own);
    let Some(widest) = pairs.max_by(|a, b| ratio(a).total_cmp(&ratio(b))) else { return Ok(None) };
    let [own, other] = widest.map(|(seconds, name)| format!("{} for {name}", duration(seconds)));
    let noun = trial_noun(&sample.experiment);
    let text = format!("The budgets are unequal. Mean time per {noun} is {own} and {other}.");
    Ok(Some(about(sample, text)))
}

/// A sentence, if some trials have times and others have none.
pub fn partly_timed(sample: &Sample) -> Result<Option<String>> {
    let timed = sample.times()?.timed_trials();
    Ok((1..sample.trials.len()).contains(&timed).then(|| {
        format!(
            "Times are recorded for only {} of {}, and mean times are over those.",
            grouped(timed as u64),
            counted_trials(sample, sample.trials.len())
        )
    }))
}
