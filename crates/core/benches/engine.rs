//! The tuned engine against the plain one, on the paper's sizes and one thread.

#[path = "../tests/support/plain.rs"]
mod plain;

use std::time::Instant;

use feeder_core::{Distances, Ga, Limits, Parameters, PenaltyRate, Problem, Stream, random_ports};

/// Nanoseconds a generation, over `instances` instances of each size and `runs` runs of each.
fn measure(
    feeders: usize,
    instances: u64,
    runs: u64,
    solve: impl Fn(&Problem, Stream) -> u32,
) -> f64 {
    let (start, mut generations) = (Instant::now(), 0.0);
    for ports in (10..=50).step_by(5) {
        for instance in 1..=instances {
            let distances = Distances::euclidean(&random_ports(1, ports, instance)).unwrap();
            let problem = Problem::new(&distances, Limits::paper(&distances, feeders)).unwrap();
            for run in 1..=runs {
                generations +=
                    f64::from(solve(&problem, Stream::new(1, ports as u64, instance, run)));
            }
        }
    }
    start.elapsed().as_secs_f64() * 1e9 / generations
}

fn main() {
    let (parameters, rate) = (Parameters::default(), PenaltyRate::changeable(1.01).unwrap());
    let ga = Ga::new(parameters).unwrap();
    println!("feeders   tuned ns/generation   plain ns/generation   ratio");
    for feeders in [2, 6] {
        let tuned =
            measure(feeders, 100, 25, |problem, stream| ga.run(problem, rate, stream).generations);
        let plain = measure(feeders, 10, 1, |problem, stream| {
            plain::run(&parameters, problem, feeders, rate, stream).1
        });
        println!("{feeders:>7} {tuned:>21.1} {plain:>21.0} {:>7.0}", plain / tuned);
    }
}
