//! A search's outcome with the problem that it answers, from which every output is made.

use feeder_core::{Length, Limits, Port};
use feeder_ports::Network;

use super::afloat::Afloat;
use super::outcome::{Attempt, Outcome};
use super::search::Request;
use crate::support::numbers::length;

pub struct Answer<'a> {
    pub network: &'a Network,
    pub limits: Limits,
    pub request: &'a Request,
    pub outcome: &'a Outcome,
    pub afloat: Option<Afloat<'a>>,
}

impl Answer<'_> {
    pub fn real(&self, length: Length) -> f64 {
        self.network.distances.to_real(length)
    }

    pub fn tour_length(&self, tour: &[Port]) -> f64 {
        self.real(self.network.distances.tour_length(tour))
    }

    pub fn with_unit(&self, value: f64) -> String {
        format!("{} {}", length(value), self.unit())
    }

    pub(super) fn unit(&self) -> &str {
        self.network.unit.as_deref().unwrap_or("units")
    }

    pub fn name(&self, port: Port) -> &str {
        &self.network.names[usize::from(port)]
    }

    pub fn feeders(&self) -> Option<usize> {
        (self.limits.feeders < usize::MAX).then_some(self.limits.feeders)
    }

    pub(super) fn is_optimal(&self, best: &Attempt) -> bool {
        self.outcome.bound.as_ref().is_ok_and(|bound| best.route.cost().length <= bound.length)
    }

    /// The limits on a tour's length, to follow the word "tours".
    pub(super) fn tour_limits_in_words(&self) -> String {
        let Limits { min_tour, max_tour, .. } = self.limits;
        match (min_tour > 0.0, max_tour.is_finite()) {
            (true, true) => format!("from {} to {}", length(min_tour), self.with_unit(max_tour)),
            (true, false) => format!("of at least {}", self.with_unit(min_tour)),
            (false, true) => format!("of at most {}", self.with_unit(max_tour)),
            (false, false) => "of any length".into(),
        }
    }
}
