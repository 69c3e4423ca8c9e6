//! What a run remembers: when to stop, and the best route that it has scored.

use std::ops::ControlFlow;

use crate::distances::Port;
use crate::penalty::PenaltyRate;
use crate::route::Cost;

use super::Parameters;

/// Why a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It went `stall_generations` without a new best score.
    Stalled,
    /// It reached `max_generations`.
    GenerationLimit,
    /// The observer ended it.
    Interrupted,
}

pub(super) type Observer<'a> = &'a mut dyn FnMut(u32, Cost) -> ControlFlow<()>;

/// The generation count and the stopping rule.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    pub generation: u32,
    rate: PenaltyRate,
    best_score: f64,
    stalls_at: u32,
    stall_generations: u32,
    max_generations: u32,
}

impl Clock {
    pub fn new(parameters: &Parameters, rate: PenaltyRate) -> Self {
        let Parameters { stall_generations, max_generations, .. } = *parameters;
        let (best_score, stalls_at) = (f64::INFINITY, stall_generations);
        Self { generation: 0, rate, best_score, stalls_at, stall_generations, max_generations }
    }

    pub fn rate(&self) -> f64 {
        self.rate.at(self.generation)
    }

    /// Takes this generation's lowest score.
    #[inline(always)]
    pub fn note_score(&mut self, score: f64) {
        if score < self.best_score {
            self.best_score = score;
            self.stalls_at = self.generation + self.stall_generations;
        }
    }

    /// Takes the cost of this generation's lowest scorer.
    #[inline(always)]
    pub fn note_cost(&mut self, cost: Cost) {
        self.note_score(if cost.is_feasible() {
            cost.length as f64
        } else {
            cost.score(self.rate())
        });
    }

    #[inline(always)]
    pub fn stop(&self) -> Option<Stop> {
        if self.generation >= self.max_generations {
            Some(Stop::GenerationLimit)
        } else {
            (self.generation >= self.stalls_at).then_some(Stop::Stalled)
        }
    }

    /// The clock at the end of the run, if the lowest scorer keeps a cost that it has had before.
    pub fn run_out(mut self, cost: Cost) -> Self {
        if cost.is_feasible() {
            self.generation = self.stalls_at.min(self.max_generations);
        }
        // A falling rate makes an infeasible route a new best again and again.
        while self.stop().is_none() {
            self.generation += 1;
            self.note_cost(cost);
        }
        self
    }
}

pub(super) struct Record<'a> {
    pub clock: Clock,
    pub best_cost: Cost,
    /// The best route, its tours separated by the hub.
    pub best_stops: Vec<Port>,
    observer: Observer<'a>,
    interrupted: bool,
}

impl<'a> Record<'a> {
    pub fn new(clock: Clock, observer: Observer<'a>) -> Self {
        Self { clock, best_cost: Cost::WORST, best_stops: Vec::new(), observer, interrupted: false }
    }

    /// Keeps a route if it is the best so far, calling `write` for its stops only then.
    #[inline(always)]
    pub fn offer(&mut self, cost: Cost, write: impl FnOnce(&mut Vec<Port>)) {
        if cost < self.best_cost {
            self.best_cost = cost;
            self.best_stops.clear();
            write(&mut self.best_stops);
            self.interrupted = (self.observer)(self.clock.generation, cost).is_break();
        }
    }

    #[inline(always)]
    pub fn go_on(&self) -> ControlFlow<Stop> {
        match self.clock.stop() {
            Some(stop) => ControlFlow::Break(stop),
            None if self.interrupted => ControlFlow::Break(Stop::Interrupted),
            None => ControlFlow::Continue(()),
        }
    }

    /// Scores a generation into `keys`, offers its best individual, and applies the stopping rule.
    #[inline(always)]
    pub fn score(
        &mut self,
        costs: &[Cost],
        keys: &mut [i64],
        write: impl FnOnce(usize, &mut Vec<Port>),
    ) -> ControlFlow<Stop> {
        let rate = self.clock.rate();
        let mut lowest = i64::MAX;
        for (key, cost) in keys.iter_mut().zip(costs) {
            // Floats that are not negative are ordered as their bits are.
            *key = cost.score(rate).to_bits().cast_signed();
            lowest = lowest.min(*key);
        }
        self.clock.note_score(f64::from_bits(lowest.cast_unsigned()));
        let rank = |cost: Cost| (i128::from(cost.violation) << 64) | i128::from(cost.length);
        let (mut best, mut best_rank) = (0, i128::MAX);
        for (individual, &cost) in costs.iter().enumerate() {
            let better = rank(cost) < best_rank;
            best = std::hint::select_unpredictable(better, individual, best);
            best_rank = std::hint::select_unpredictable(better, rank(cost), best_rank);
        }
        self.offer(costs[best], |stops| write(best, stops));
        self.go_on()
    }
}
