//! A route held against the file itself: its own one-way distances, and what the reader left out.

use feeder_core::{Limits, Port};

use super::answer::Answer;
use super::outcome::Attempt;
use crate::support::wording::listed;

/// Sums of real distances may pass a limit by this share through rounding alone.
const ROUNDING: f64 = 1e-12;

/// A tour in the direction in which to sail it, with its length in the file's own distances.
pub struct SailedTour {
    pub ports: Vec<Port>,
    pub length: f64,
}

impl Answer<'_> {
    pub fn sailed_tours(&self, best: &Attempt) -> Vec<SailedTour> {
        best.route.tours().iter().map(|tour| self.in_shorter_direction(tour)).collect()
    }

    fn in_shorter_direction(&self, tour: &[Port]) -> SailedTour {
        let measured = |ports: Vec<Port>| SailedTour {
            length: self.network.one_way_length(&ports).unwrap_or_else(|| self.tour_length(tour)),
            ports,
        };
        let forward = measured(tour.into());
        let backward = measured(tour.iter().rev().copied().collect());
        if backward.length < forward.length { backward } else { forward }
    }

    /// The route's length in the file's own distances.
    pub fn sailed_length(&self, best: &Attempt) -> f64 {
        match self.network.is_symmetrized() {
            true => self.sailed_tours(best).iter().map(|tour| tour.length).sum(),
            false => self.real(best.route.cost().length),
        }
    }

    /// A warning for each tour that keeps the limits only in the symmetrized distances.
    pub fn broken_limits(&self, best: &Attempt) -> Vec<String> {
        if !self.network.is_symmetrized() {
            return Vec::new();
        }
        let Limits { min_tour, max_tour, .. } = self.limits;
        let measured = self.length_writer();
        let warning = |(tour, feeder): (&SailedTour, usize)| {
            let (side, limit, mend) = if tour.length > max_tour * (1.0 + ROUNDING) {
                ("above the maximum", max_tour, "With --symmetrize=max, every tour keeps it.")
            } else if tour.length < min_tour * (1.0 - ROUNDING) {
                ("below the minimum", min_tour, "With --symmetrize=min, every tour keeps it.")
            } else {
                return None;
            };
            Some(format!(
                "feeder {feeder} breaks a limit: in the file's own distances its tour is {}, \
                 {side} of {}. {mend}",
                measured(tour.length),
                self.limit_in_words(limit)
            ))
        };
        self.sailed_tours(best).iter().zip(1..).filter_map(warning).collect()
    }

    /// What a proof is about, to follow a word such as "optimal". Empty if it is the file's problem.
    pub fn scope_of_proof(&self) -> String {
        let mut scope = String::new();
        if self.network.is_symmetrized() {
            scope += " for the symmetrized distances";
        }
        let ignored = &self.network.understood.ignored;
        if !ignored.is_empty() {
            scope += &format!(" in a problem that leaves out {}", listed(ignored));
        }
        scope
    }
}
