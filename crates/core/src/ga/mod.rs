//! The paper's genetic algorithm.

mod brood;
mod deal;
mod individual;
mod operators;
mod parameters;
mod record;
mod roster;
mod several_tours;
mod single_tour;
mod start;
mod tour_pool;

use std::ops::ControlFlow;

pub use parameters::Parameters;
pub use record::Stop;

use crate::cpu::with_best_instructions;
use crate::error::InvalidParameter;
use crate::penalty::PenaltyRate;
use crate::problem::Problem;
use crate::route::{Cost, Route};
use crate::stream::Stream;
use record::{Clock, Observer, Record};
use single_tour::SingleTours;

/// What one run of the GA found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// The shortest feasible route that the run scored, or else the least infeasible one.
    pub route: Route,
    /// The generation in which it stopped.
    pub generations: u32,
    /// Why it stopped.
    pub stop: Stop,
}

/// The genetic algorithm, with checked parameters.
#[derive(Debug, Clone)]
pub struct Ga {
    parameters: Parameters,
    upset_probability: f64,
}

impl Ga {
    /// Checks the parameters.
    ///
    /// # Errors
    /// The first parameter that is out of range.
    pub fn new(parameters: Parameters) -> Result<Self, InvalidParameter> {
        parameters.check()?;
        Ok(Self { parameters, upset_probability: deal::upset_probability(parameters.population) })
    }

    /// Makes one run. Runs on equal streams stay in step until their rates pick different winners.
    pub fn run(&self, problem: &Problem, rate: PenaltyRate, stream: Stream) -> Run {
        self.run_observed(problem, rate, stream, |_, _| ControlFlow::Continue(()))
    }

    /// Makes one run, and gives `observer` the generation and cost of each better route.
    /// The observer may end the run.
    pub fn run_observed(
        &self,
        problem: &Problem,
        rate: PenaltyRate,
        stream: Stream,
        mut observer: impl FnMut(u32, Cost) -> ControlFlow<()>,
    ) -> Run {
        self.evolve(problem, rate, stream, &mut observer, true)
    }

    fn evolve(
        &self,
        problem: &Problem,
        rate: PenaltyRate,
        stream: Stream,
        observer: Observer,
        stops_early: bool,
    ) -> Run {
        let mut record = Record::new(Clock::new(&self.parameters, rate), observer);
        let ControlFlow::Break(stop) = with_best_instructions(
            #[inline(always)]
            || {
                let (parameters, mut stream) = (&self.parameters, stream);
                let winners = several_tours::evolve(parameters, problem, &mut stream, &mut record)?;
                let mut single_tours = SingleTours::new(*problem, winners, self.upset_probability);
                single_tours.stops_early = stops_early;
                single_tours.evolve(&mut stream, &mut record)
            },
        );
        let route = Route::from_stops(problem, &record.best_stops);
        debug_assert_eq!(route.cost(), record.best_cost);
        Run { route, generations: record.clock.generation, stop }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Distances, Limits, random_ports};

    #[test]
    fn stopping_early_changes_no_result() {
        let mut ga = Ga::new(Parameters::default()).unwrap();
        // Frequent upsets put the shortcut's one condition to the test.
        ga.upset_probability = 1e-3;
        for seed in 0..1500 {
            let ports = 2 + seed as usize % 20;
            let distances = Distances::euclidean(&random_ports(seed, ports, 1)).unwrap();
            let factor = [0.6, 1.25, 4.0][seed as usize % 3];
            let limits = Limits::with_factors(&distances, 1 + seed as usize % 2, factor, 0.3);
            let problem = Problem::new(&distances, limits).unwrap();
            let rate = PenaltyRate::changeable([1.01, 0.96, 0.999][seed as usize % 7 % 3]).unwrap();
            let [early, late] = [true, false].map(|stops_early| {
                let stream = Stream::new(seed, 0, 0, 1);
                ga.evolve(
                    &problem,
                    rate,
                    stream,
                    &mut |_, _| ControlFlow::Continue(()),
                    stops_early,
                )
            });
            assert_eq!(early, late, "seed {seed}");
        }
    }
}
