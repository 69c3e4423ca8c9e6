//! The report's first screen: the main finding and the claims.

use anyhow::Result;
use minijinja::{Value, context};

use crate::analysis::Results;
use crate::analysis::claims::{Ruling, only_reading};
use crate::experiment::Reading;
use crate::publish::claims::{claim_text, statement};
use crate::publish::headline::main_finding;
use crate::publish::tables::contests;
use crate::support::wrap::unbreakable;

fn reading_class(reading: Reading, has_both: bool) -> String {
    if has_both { format!("in-{}", reading.name()) } else { String::new() }
}

pub fn claims(all: &[&Results], rulings: &[Ruling]) -> Vec<Value> {
    let has_both = only_reading(rulings).is_none();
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
            statement => ruling.is_run().then(|| unbreakable(&statement(ruling))),
            has_tests => !contests(&ruling.grounds).is_empty(),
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
    let view = |(reading, text): (Reading, String)| {
        // The switch cannot name the reading of a finding that stands on both of its sides.
        let text =
            if has_both { text } else { format!("In the {} reading, {text}", reading.name()) };
        context! { text, class => reading_class(reading, has_both) }
    };
    Ok(findings.into_iter().map(view).collect())
}
