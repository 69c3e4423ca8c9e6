//! How many tours it takes, at least, to call at a set of ports within d_max.
//!
//! Tours that call at the set can be cut short to its ports along shortest ways. So if Held and
//! Karp's bound on k such tours is above k d_max, then k tours cannot do it.

use std::collections::HashMap;

use super::ledger::{Ledger, Stopped};
use super::port_set::PortSet;
use super::waters::Waters;
use crate::distances::Length;
use crate::exact::{Graph, OneTree};

const MOST_ANSWERS_KEPT: usize = 200_000;
const MOST_STEPS: usize = 60;

#[derive(Default)]
pub(super) struct ToursNeeded {
    /// Whether a set is proven too much for exactly this many tours.
    answers: HashMap<(PortSet, u32), bool>,
}

impl ToursNeeded {
    /// Whether the set is proven to need more than this many tours.
    pub fn exceeds(
        &mut self,
        waters: &Waters,
        set: PortSet,
        tours: u32,
        ledger: &mut Ledger,
    ) -> Result<bool, Stopped> {
        if self.answers.len() > MOST_ANSWERS_KEPT {
            self.answers.clear();
        }
        for exactly in (1..=tours).rev() {
            let answer = match self.answers.get(&(set, exactly)) {
                Some(&known) => known,
                None => is_too_much(waters, set, exactly as usize, ledger)?,
            };
            self.answers.insert((set, exactly), answer);
            if !answer {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Several tours are one tour through as many copies of the hub, of which no two are neighbours.
fn is_too_much(
    waters: &Waters,
    set: PortSet,
    tours: usize,
    ledger: &mut Ledger,
) -> Result<bool, Stopped> {
    if set.len() <= tours {
        return Ok(false);
    }
    let allowed = tours as Length * waters.max_tour;
    let stops: Vec<usize> = std::iter::repeat_n(0, tours).chain(set.iter()).collect();
    let weight = |a: usize, b: usize| if (a, b) == (0, 0) { allowed + 1 } else { waters.way(a, b) };
    let weights = stops.iter().flat_map(|&a| stops.iter().map(move |&b| weight(a, b))).collect();
    let graph = Graph::new(stops.len(), weights);
    let mut prices = vec![0; stops.len()];
    let mut direction = vec![0.0; stops.len()];
    let mut tree = OneTree::default();
    let mut best = 0;
    for step in 0..MOST_STEPS {
        ledger.spend(2 * stops.len().pow(2) as u64)?;
        tree.grow(&graph, &prices);
        best = best.max(tree.bound);
        // Most sets are far from the limit, and are given up within a few steps.
        let is_far = best as f64 * (1.0 + 1.0 / (step + 1) as f64) < allowed as f64;
        if best > allowed || is_far || tree.is_tour() {
            break;
        }
        let boldness = 1.0 - step as f64 / MOST_STEPS as f64;
        tree.adjust(&mut prices, &mut direction, boldness * (1.03 * allowed as f64 - best as f64));
    }
    Ok(best > allowed)
}
