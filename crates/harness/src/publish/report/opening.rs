//! The report's first screen: the main finding and the claims, or else a ranking of the versions.

use anyhow::Result;
use minijinja::{Value, context};

use super::readings::Switch;
use crate::analysis::claims::{ClaimVerdict, Ruling};
use crate::analysis::{Measure, Results, Sample};
use crate::experiment::Reading;
use crate::publish::claims::{claim_text, statement};
use crate::publish::headline::main_finding;
use crate::publish::tables::wording::setting_label;
use crate::support::numbers::{fixed, rough_length};
use crate::support::wrap::unbreakable;

/// A grid of many settings is ranked in its tables only.
const MOST_RANKINGS: usize = 4;

fn reading_class(reading: Reading, has_both: bool) -> String {
    if has_both { format!("in-{}", reading.name()) } else { String::new() }
}

pub fn claims(all: &[&Results], rulings: &[Ruling]) -> Vec<Value> {
    let has_both = rulings.iter().any(|it| it.reading != rulings[0].reading);
    let view = |ruling: &Ruling| {
        let is_evidence = |it: &&Results| ruling.claim.studies().contains(&&*it.experiment().name);
        let evidence = all.iter().zip(1..).filter(|(results, _)| is_evidence(results));
        let link = |(results, section): (&&Results, usize)| {
            context! { section, name => results.experiment().name }
        };
        context! {
            number => ruling.claim as u8,
            text => claim_text(ruling.claim),
            class => reading_class(ruling.reading, has_both),
            verdict => ruling.verdict.word(),
            statement => (ruling.verdict != ClaimVerdict::NotRun).then(|| unbreakable(&statement(ruling))),
            evidence => Value::from_iter(evidence.map(link)),
        }
    };
    rulings.iter().map(view).collect()
}

pub fn main_findings(all: &[&Results], rulings: &[Ruling]) -> Result<Vec<Value>> {
    let mut findings = Vec::new();
    for reading in Reading::BOTH {
        findings
            .extend(main_finding(all, rulings, reading)?.map(|text| (reading, unbreakable(&text))));
    }
    let has_both = findings.len() > 1;
    let view = |(reading, text)| context! { text, class => reading_class(reading, has_both) };
    Ok(findings.into_iter().map(view).collect())
}

/// In each setting, the versions by how often no other has a better result.
pub fn rankings(results: &Results) -> Result<Vec<Value>> {
    if results.samples.len() > MOST_RANKINGS || results.experiment().versions.len() < 2 {
        return Ok(Vec::new());
    }
    let ranking = |sample: &Sample| {
        let mut rows = Vec::new();
        for version in sample.versions() {
            let tally = |measure: fn(usize) -> Measure| sample.tally(measure(version), None);
            let unbeaten = tally(Measure::WorseThanNone)?.share();
            let row = context! {
                name => sample.experiment.version_name(version),
                unbeaten => fixed(unbeaten.percent(), 1),
                feasible => fixed(tally(Measure::Feasible)?.share().percent(), 1),
                length => tally(Measure::Length)?.mean().map(rough_length).unwrap_or_default(),
                runs => fixed(tally(Measure::Runs)?.mean().unwrap_or_default(), 1),
            };
            rows.push((unbeaten.count, row));
        }
        rows.sort_by_key(|row| std::cmp::Reverse(row.0));
        Ok(context! {
            about => setting_label(&sample.setting.name),
            class => Switch::over([results]).class(&sample.setting.name),
            rows => Value::from_iter(rows.into_iter().map(|row| row.1)),
        })
    };
    results.samples.iter().map(ranking).collect()
}
