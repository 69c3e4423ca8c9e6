//! Held and Karp's bound: the lightest 1-tree under port prices that push every degree to 2.

use crate::distances::Length;

/// Added to the weight of a banned leg and taken from that of a fixed one.
const OVERRIDE: Length = 1 << 58;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum State {
    Free,
    Fixed,
    Banned,
}

/// The legs' weights, which carry the branching decisions.
pub(crate) struct Graph {
    pub ports: usize,
    weights: Vec<Length>,
}

impl Graph {
    pub fn new(ports: usize, weights: Vec<Length>) -> Self {
        Self { ports, weights }
    }

    pub fn state(&self, a: usize, b: usize) -> State {
        match self.weights[a * self.ports + b] {
            ..0 => State::Fixed,
            OVERRIDE.. => State::Banned,
            _ => State::Free,
        }
    }

    pub fn length(&self, a: usize, b: usize) -> Length {
        self.weights[a * self.ports + b].rem_euclid(OVERRIDE)
    }

    pub fn set(&mut self, a: usize, b: usize, state: State) {
        let weight = self.length(a, b)
            + match state {
                State::Free => 0,
                State::Fixed => -OVERRIDE,
                State::Banned => OVERRIDE,
            };
        self.weights[a * self.ports + b] = weight;
        self.weights[b * self.ports + a] = weight;
    }
}

/// A spanning tree of the ports other than the hub, and the hub's two lightest legs.
#[derive(Clone, Default)]
pub(crate) struct OneTree {
    /// The tree's legs in the order in which they reach new ports, then the hub's two.
    pub legs: Vec<(usize, usize)>,
    pub degrees: Vec<i64>,
    /// No tour that keeps to the graph's decisions is shorter. `MAX` if there is none.
    pub bound: Length,
    outside: Vec<Outside>,
}

#[derive(Clone, Copy)]
struct Outside {
    port: u32,
    nearest: u32,
    weight: Length,
}

impl OneTree {
    /// Finds the lightest 1-tree, by Prim's algorithm.
    pub fn grow(&mut self, graph: &Graph, prices: &[Length]) {
        let ports = graph.ports;
        self.legs.clear();
        self.outside.clear();
        self.outside.extend((2..ports as u32).map(|port| Outside {
            port,
            nearest: 1,
            weight: Length::MAX,
        }));
        let mut newest = 1;
        while !self.outside.is_empty() {
            let row = &graph.weights[newest * ports..][..ports];
            let price = prices[newest];
            let mut lightest = Length::MAX;
            let mut chosen = 0;
            for (index, other) in self.outside.iter_mut().enumerate() {
                let weight = row[other.port as usize] + prices[other.port as usize] + price;
                other.nearest = std::hint::select_unpredictable(
                    weight < other.weight,
                    newest as u32,
                    other.nearest,
                );
                other.weight = other.weight.min(weight);
                chosen = std::hint::select_unpredictable(other.weight < lightest, index, chosen);
                lightest = lightest.min(other.weight);
            }
            let reached = self.outside.swap_remove(chosen);
            newest = reached.port as usize;
            self.legs.push((reached.nearest as usize, newest));
        }
        let mut taken = 0;
        for _ in 0..2 {
            let others = (1..ports).filter(|&port| port != taken);
            taken = others.min_by_key(|&port| graph.weights[port] + prices[port]).unwrap_or(1);
            self.legs.push((0, taken));
        }
        self.weigh(graph, prices);
    }

    fn weigh(&mut self, graph: &Graph, prices: &[Length]) {
        self.degrees.clear();
        self.degrees.resize(graph.ports, 0);
        self.bound = -2 * prices.iter().sum::<Length>();
        let mut possible = true;
        for &(a, b) in &self.legs {
            self.degrees[a] += 1;
            self.degrees[b] += 1;
            self.bound += graph.length(a, b) + prices[a] + prices[b];
            possible &= graph.state(a, b) != State::Banned;
        }
        if !possible {
            self.bound = Length::MAX;
        }
    }

    /// Moves the prices towards degrees of 2, by a step that aims to raise the bound by `rise`.
    pub fn adjust(&self, prices: &mut [Length], direction: &mut [f64], rise: f64) {
        let norm: i64 = self.degrees.iter().map(|degree| (degree - 2).pow(2)).sum();
        let size = rise / norm as f64;
        for ((price, direction), degree) in prices.iter_mut().zip(direction).zip(&self.degrees) {
            // Mixing in the previous direction keeps the prices from swinging to and fro.
            *direction = 0.6 * (degree - 2) as f64 + 0.4 * *direction;
            *price += (size * *direction) as Length;
        }
    }

    pub fn is_tour(&self) -> bool {
        self.degrees.iter().all(|&degree| degree == 2)
    }

    /// The ports joined to `port`.
    pub fn beside(&self, port: usize) -> impl Iterator<Item = usize> {
        self.legs
            .iter()
            .filter(move |leg| leg.0 == port || leg.1 == port)
            .map(move |leg| leg.0 + leg.1 - port)
    }
}
