//! Branch and bound on 1-trees, after Volgenant and Jonker.

use crate::distances::{Length, Port};

use super::one_tree::{Graph, OneTree, State};

pub(super) struct Search<'a> {
    graph: Graph,
    /// Every tour's length is a multiple of this, so a bound may be rounded up to one.
    grain: Length,
    pub best_tour: Vec<Port>,
    best_length: Length,
    /// The legs decided on the way to the present node.
    decided: Vec<(usize, usize)>,
    trees: u64,
    go_on: &'a mut dyn FnMut(u64) -> bool,
    out_of_budget: bool,
}

/// How long and how boldly prices are raised at a node.
#[derive(Clone, Copy)]
struct Ascent {
    first_step: f64,
    /// The step is halved after this many trees without a higher bound.
    patience: usize,
    last_step: f64,
}

impl<'a> Search<'a> {
    pub fn new(
        graph: Graph,
        grain: Length,
        tour: Vec<Port>,
        length: Length,
        go_on: &'a mut dyn FnMut(u64) -> bool,
    ) -> Self {
        let decided = Vec::new();
        Self {
            graph,
            grain,
            best_tour: tour,
            best_length: length,
            decided,
            trees: 0,
            go_on,
            out_of_budget: false,
        }
    }

    /// Returns a lower bound on all tours: the best tour's length, unless the budget ran out.
    pub fn solve(&mut self) -> Length {
        let ports = self.graph.ports;
        let mut prices = vec![0; ports];
        // Clustered ports need many steps to reach a good bound. Only small cases can afford them.
        let patience = if ports <= 300 { (ports * ports / 200).clamp(5, 100) } else { 20 };
        let ascent = Ascent { first_step: 1.0, patience, last_step: 0.002 };
        let root = self.ascend(&mut prices, ascent);
        self.branch(&root, &prices);
        if self.out_of_budget {
            self.rounded_up(root.bound).min(self.best_length)
        } else {
            self.best_length
        }
    }

    fn rounded_up(&self, bound: Length) -> Length {
        bound.saturating_add(self.grain - 1) / self.grain * self.grain
    }

    fn is_hopeless(&self, bound: Length) -> bool {
        bound > self.best_length - self.grain
    }

    /// Subgradient ascent. Leaves the best prices in `prices` and returns their tree.
    fn ascend(&mut self, prices: &mut [Length], ascent: Ascent) -> OneTree {
        let mut tree = OneTree::default();
        let mut best = OneTree::default();
        best.bound = Length::MIN;
        let mut trial = prices.to_vec();
        let mut direction = vec![0.0; prices.len()];
        let mut step = ascent.first_step;
        let mut fails = 0;
        for _ in 0..50 * ascent.patience {
            tree.grow(&self.graph, &trial);
            self.trees += 1;
            self.out_of_budget |= !(self.go_on)(self.trees);
            if tree.is_tour() && tree.bound < self.best_length {
                self.take_tour(&tree);
            }
            if tree.bound > best.bound {
                best.clone_from(&tree);
                prices.copy_from_slice(&trial);
                fails = 0;
            } else {
                fails += 1;
                if fails == ascent.patience {
                    (step, fails) = (step / 2.0, 0);
                }
            }
            if self.is_hopeless(best.bound) || self.out_of_budget || step < ascent.last_step {
                break;
            }
            tree.adjust(&mut trial, &mut direction, step * (self.best_length - best.bound) as f64);
        }
        best
    }

    fn take_tour(&mut self, tree: &OneTree) {
        self.best_length = tree.bound;
        self.best_tour.clear();
        let mut previous = 0;
        let mut port = 0;
        while let Some(next) =
            tree.beside(port).find(|&next| next != previous).filter(|&next| next != 0)
        {
            self.best_tour.push(next as Port);
            (previous, port) = (port, next);
        }
    }

    /// Splits the node at a port with too many legs, and searches the parts, lowest bound first.
    fn branch(&mut self, tree: &OneTree, prices: &[Length]) {
        if self.is_hopeless(tree.bound) || self.out_of_budget {
            return;
        }
        let mut children = Vec::new();
        for decisions in self.alternatives(tree, prices) {
            let mut prices = prices.to_vec();
            let ascent = Ascent { first_step: 1.5, patience: 4, last_step: 0.2 };
            if let Some(tree) = self.under(&decisions, |search| search.ascend(&mut prices, ascent))
            {
                children.push((tree, prices, decisions));
            }
        }
        children.sort_by_key(|child| child.0.bound);
        for (tree, prices, decisions) in children {
            self.under(&decisions, |search| search.branch(&tree, &prices));
        }
    }

    /// The branches of a node, each a list of legs to fix or ban. Every tour fits exactly one
    /// branch, and this tree fits none.
    fn alternatives(&self, tree: &OneTree, prices: &[Length]) -> Vec<Vec<(usize, usize, State)>> {
        let graph = &self.graph;
        let free_legs = |port: usize| {
            tree.beside(port).filter(move |&other| graph.state(port, other) == State::Free)
        };
        let weight = |a: usize, b: usize| graph.length(a, b) + prices[a] + prices[b];
        let crowded = (0..graph.ports).filter(|&port| tree.degrees[port] > 2);
        let longest_leg =
            |port: usize| free_legs(port).map(|other| graph.length(port, other)).max();
        let Some(port) = crowded.max_by_key(|&port| longest_leg(port)) else { return Vec::new() };
        let mut others: Vec<usize> = free_legs(port).collect();
        others.sort_by_key(|&other| -weight(port, other));
        let decide = |rank: usize, state| (port, others[rank], state);
        let mut alternatives = vec![vec![decide(0, State::Banned)]];
        if others.len() as i64 == tree.degrees[port] {
            alternatives.push(vec![decide(0, State::Fixed), decide(1, State::Banned)]);
            alternatives.push(vec![decide(0, State::Fixed), decide(1, State::Fixed)]);
        } else {
            alternatives.push(vec![decide(0, State::Fixed)]);
        }
        alternatives
    }

    /// Does `work` with the decisions in force, unless they contradict earlier ones.
    fn under<T>(
        &mut self,
        decisions: &[(usize, usize, State)],
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let mark = self.decided.len();
        let possible = decisions.iter().all(|&(a, b, state)| self.decide(a, b, state));
        let result = possible.then(|| work(self));
        for (a, b) in self.decided.drain(mark..) {
            self.graph.set(a, b, State::Free);
        }
        result
    }

    /// Decides a leg. A port with two fixed legs can have no other.
    fn decide(&mut self, a: usize, b: usize, state: State) -> bool {
        if self.graph.state(a, b) != State::Free {
            return self.graph.state(a, b) == state;
        }
        self.graph.set(a, b, state);
        self.decided.push((a, b));
        for port in [a, b].into_iter().filter(|_| state == State::Fixed) {
            let ports = self.graph.ports;
            let others = || (0..ports).filter(move |&other| other != port);
            if others().filter(|&other| self.graph.state(port, other) == State::Fixed).count() == 2
            {
                for other in others() {
                    self.decide(port, other, State::Banned);
                }
            }
        }
        true
    }
}
