//! The tests on which the verdicts on the paper's claims rest.

use super::model::{Cell, Table};
use crate::analysis::claims::{
    Grounds, LEAST_PORTFOLIO_GAIN, MARGIN, MARGIN_OF_A_SLOPE, Rival, Ruling,
};
use crate::experiment::Reading;

pub const CLAIM_TESTS: &str = "claim-tests";

/// The rivals in a claim's grounds, each with what is held against it.
pub fn contests(grounds: &Grounds) -> Vec<(&'static str, &Rival)> {
    let groups: Vec<(&str, &[Rival])> = match grounds {
        Grounds::Shorter { at_the_papers_limits, at_the_tightest } => vec![
            ("v, paper's limits", at_the_papers_limits),
            ("α 1.01, tightest limits", at_the_tightest),
        ],
        Grounds::GrowsUseful(rivals) => vec![("α 1.01, slope", rivals)],
        Grounds::PortfolioGains { single_runs, as_many_runs } => {
            vec![("portfolio", single_runs), ("portfolio", std::slice::from_ref(as_many_runs))]
        }
        _ => Vec::new(),
    };
    groups.into_iter().flat_map(|(own, rivals)| rivals.iter().map(move |it| (own, it))).collect()
}

/// The table, if a claim that has rivals is judged.
pub fn claim_tests(rulings: &[Ruling]) -> Option<Table> {
    let mut table = Table::with_keys(&["reading", "claim", "tested", "against"]);
    table.add_columns("", ["standing", "effect [90 %]", "corrected p"]);
    for reading in Reading::BOTH {
        for ruling in rulings.iter().filter(|it| it.reading == reading) {
            for (own, rival) in contests(&ruling.grounds) {
                table.add_row([
                    Cell::text(reading.name()),
                    Cell::text(ruling.claim as u8),
                    Cell::text(own),
                    Cell::text(&rival.name),
                    Cell::text(rival.standing.word()),
                    rival
                        .effect
                        .map_or(Cell::Empty, |it| Cell::Estimate(it.mean, 2, it.interval_90)),
                    Cell::P(rival.p),
                ]);
            }
        }
    }
    table.add_note(format!(
        "An effect is a mean difference in percent of the two lengths' mean, and is positive where \
         the tested version is shorter. A slope is its change for each added feeder. Level means \
         within {MARGIN} in claim 1, {MARGIN_OF_A_SLOPE} in claim 3 and {LEAST_PORTFOLIO_GAIN} in \
         claim 4. Otherwise the p-value decides. It is not about the mean, so it \
         can disagree with the interval."
    ));
    (!table.rows.is_empty()).then(|| Table {
        name: CLAIM_TESTS.into(),
        title: "The tests behind the claims' verdicts".into(),
        basis: "From the studies that claims.csv names.".into(),
        ..table
    })
}
