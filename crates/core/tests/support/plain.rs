//! The GA as `docs/method.md` words it, with no shortcut: it clones and rescores every individual.

use feeder_core::{Parameters, PenaltyRate, Port, Problem, Route, Stream};

type Individual = Vec<Vec<Port>>;

/// One run; returns its result and the generation in which it stopped.
pub fn run(
    parameters: &Parameters,
    problem: &Problem,
    feeders: usize,
    rate: PenaltyRate,
    mut stream: Stream,
) -> (Route, u32) {
    let stream = &mut stream;
    let ports = problem.distances().ports() - 1;
    let tours = feeders.min(ports);
    let h_min = (ports / tours).min(parameters.h_min.unwrap_or(usize::MAX));
    let mut population: Vec<Individual> =
        (0..parameters.population).map(|_| founder(ports, tours, h_min, stream)).collect();
    let (mut best_score, mut last_best, mut result) = (f64::INFINITY, 0, None::<Route>);
    for generation in 1.. {
        let r = rate.at(generation);
        let mut scored = Vec::new();
        for individual in population {
            let route = Route::new(problem, individual);
            let score = route.cost().length as f64 + r * route.cost().violation as f64;
            if score < best_score {
                (best_score, last_best) = (score, generation);
            }
            if result.as_ref().is_none_or(|best| route.cost() < best.cost()) {
                result = Some(route.clone());
            }
            scored.push((score, route));
        }
        if generation == parameters.max_generations
            || generation - last_best == parameters.stall_generations
        {
            return (result.unwrap(), generation);
        }
        stream.shuffle(&mut scored);
        population = Vec::new();
        for group in scored.chunks(8) {
            let winner = group.iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1.tours();
            population.push(winner.to_vec());
            population.push(flip(winner.to_vec(), stream));
            population.push(swap(winner.to_vec(), stream));
            population.push(slide(winner.to_vec(), stream));
            for _ in 0..4 {
                population.push(crossover(
                    winner.to_vec(),
                    parameters.merging_probability,
                    h_min,
                    stream,
                ));
            }
        }
    }
    unreachable!()
}

fn founder(ports: usize, tours: usize, h_min: usize, stream: &mut Stream) -> Individual {
    let mut order: Vec<Port> = (1..=ports as Port).collect();
    stream.shuffle(&mut order);
    let mut is_bar = [vec![false; ports - tours * h_min], vec![true; tours - 1]].concat();
    stream.shuffle(&mut is_bar);
    is_bar.split(|&bar| bar).map(|spare| order.drain(..h_min + spare.len()).collect()).collect()
}

fn between(lowest: usize, highest: usize, stream: &mut Stream) -> usize {
    lowest + stream.below(highest - lowest + 1)
}

fn some_tours(tours: usize, stream: &mut Stream) -> Vec<usize> {
    let mut chosen: Vec<usize> = (0..tours).collect();
    stream.shuffle(&mut chosen);
    chosen.truncate(between(1, tours, stream));
    chosen
}

fn span(positions: usize, stream: &mut Stream) -> std::ops::RangeInclusive<usize> {
    let (a, b) = (stream.below(positions), stream.below(positions));
    a.min(b)..=a.max(b)
}

fn flip(mut child: Individual, stream: &mut Stream) -> Individual {
    for tour in some_tours(child.len(), stream) {
        let span = span(child[tour].len(), stream);
        child[tour][span].reverse();
    }
    child
}

fn swap(mut child: Individual, stream: &mut Stream) -> Individual {
    let (a, b) = (stream.below(child.len()), stream.below(child.len()));
    for at in span(child[a].len().min(child[b].len()), stream) {
        (child[a][at], child[b][at]) = (child[b][at], child[a][at]);
    }
    child
}

fn slide(mut child: Individual, stream: &mut Stream) -> Individual {
    let tours = some_tours(child.len(), stream);
    let lasts: Vec<Port> = tours.iter().map(|&tour| child[tour].pop().unwrap()).collect();
    for (at, last) in lasts.into_iter().enumerate() {
        child[tours[(at + 1) % tours.len()]].insert(0, last);
    }
    child
}

fn crossover(mut child: Individual, merging: f64, h_min: usize, stream: &mut Stream) -> Individual {
    if child.len() == 1 {
        return child;
    }
    let one = stream.below(child.len());
    let other = (one + between(1, child.len() - 1, stream)) % child.len();
    if stream.unit() < merging {
        child[one] = [child[one].clone(), child[other].clone()].concat();
        child.remove(other);
        return child;
    }
    let (a, b) = (child[one].len(), child[other].len());
    let p = between(1, (a - 1).max(1), stream);
    let q = between((p + h_min).saturating_sub(a).max(1), b.min(p + b - h_min), stream);
    let (rest_of_a, rest_of_b) = (child[one].split_off(p), child[other].split_off(q));
    child[one].extend(rest_of_b);
    child[other].extend(rest_of_a);
    child
}
