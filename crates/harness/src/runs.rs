//! Making the runs of one task.

use std::collections::HashMap;
use std::ops::ControlFlow;

use anyhow::Result;
use feeder_core::{Cost, FailCounter, Ga, HUB, Port, Problem, Route, Stream, lns_observed};

use crate::experiment::{Experiment, InstanceKey, Solver, Step};
use crate::plan::{Block, Task};

/// How good a result is, in the instance's unit: by violation first, then by length.
///
/// Both come from fixed-point sums by one exact rule, so equal routes have equal numbers.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Quality {
    pub violation: f64,
    pub length: f64,
}

impl Quality {
    pub fn of(problem: &Problem, route: &Route) -> Self {
        let [violation, length] =
            [route.cost().violation, route.cost().length].map(|it| problem.distances().to_real(it));
        Self { violation, length }
    }

    /// The length, if the route is feasible.
    pub fn feasible_length(self) -> Option<f64> {
        (self.violation == 0.0).then_some(self.length)
    }
}

/// Which run of a block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RunId {
    pub key: InstanceKey,
    /// An index into the experiment's versions.
    pub version: usize,
    /// From 1.
    pub run: u32,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RunResult {
    pub quality: Quality,
    /// For `lns`, its iterations.
    pub generations: u32,
    pub tours: u32,
}

impl RunResult {
    /// The index of the first run that no other beats.
    pub fn first_best(runs: &[Self]) -> usize {
        (0..runs.len())
            .fold(0, |best, next| if runs[next].quality < runs[best].quality { next } else { best })
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Run {
    pub id: RunId,
    pub result: RunResult,
    pub route: String,
}

pub fn stream_of(series: u32, key: InstanceKey, step: Step) -> Stream {
    Stream::new(series.into(), key.ports.into(), key.instance.into(), step.stream.into())
}

/// An experiment with each version's possible runs worked out.
pub struct Schedule<'a> {
    pub experiment: &'a Experiment,
    pub steps: Vec<Vec<Step>>,
}

impl<'a> Schedule<'a> {
    pub fn new(experiment: &'a Experiment) -> Result<Self> {
        Ok(Self {
            experiment,
            steps: experiment.versions.iter().map(|it| it.steps()).collect::<Result<_, _>>()?,
        })
    }

    pub fn step(&self, id: RunId) -> Option<Step> {
        self.steps.get(id.version)?.get((id.run as usize).checked_sub(1)?).copied()
    }

    /// Hands each run of a task to `keep`, but for those that are `known` from an earlier attempt.
    pub fn solve(
        &self,
        block: Block,
        task: Task,
        known: &HashMap<RunId, Quality>,
        mut keep: impl FnMut(Run) -> Result<()>,
    ) -> Result<()> {
        let (experiment, key) = (self.experiment, task.key);
        let setting = &experiment.settings[block.setting];
        let network = experiment.instances.network(block.series, key)?;
        let problem =
            Problem::new(&network.distances, experiment.instances.limits(key, &network, setting))?;
        let ga = setting.ga()?;
        let mut runs_made = vec![0; experiment.versions.len()];
        for (index, version) in experiment.versions.iter().enumerate() {
            let like = version.runs_like.as_ref().and_then(|name| experiment.version_index(name));
            let most = like.map_or(usize::MAX, |other| runs_made[other]);
            let mut counter = FailCounter::new(version.fail_limit.unwrap_or(u32::MAX));
            for run in task.runs_of(version).take(most) {
                let id = RunId { key, version: index, run: run as u32 + 1 };
                let quality = match known.get(&id) {
                    Some(&quality) => quality,
                    None => {
                        let step = self.steps[index][run];
                        let run = make_run(
                            id,
                            &ga,
                            &problem,
                            step.solver,
                            stream_of(block.series, key, step),
                        );
                        let quality = run.result.quality;
                        keep(run)?;
                        quality
                    }
                };
                runs_made[index] += 1;
                if !counter.goes_on_after(quality) {
                    break;
                }
            }
        }
        Ok(())
    }
}

/// One run's route and generations. The observer sees each better route, and may end a run of
/// the GA.
pub fn solve_once(
    ga: &Ga,
    problem: &Problem,
    solver: Solver,
    stream: Stream,
    mut observer: impl FnMut(u32, Cost) -> ControlFlow<()>,
) -> (Route, u32) {
    match solver {
        Solver::Ga(rate) => {
            let run = ga.run_observed(problem, rate, stream, observer);
            (run.route, run.generations)
        }
        Solver::Lns { iterations } => {
            let route = lns_observed(problem, stream, iterations, |done, cost| {
                let _ = observer(done as u32, cost);
            });
            (route, iterations as u32)
        }
    }
}

fn make_run(id: RunId, ga: &Ga, problem: &Problem, solver: Solver, stream: Stream) -> Run {
    let (route, generations) =
        solve_once(ga, problem, solver, stream, |_, _| ControlFlow::Continue(()));
    let result = RunResult {
        quality: Quality::of(problem, &route),
        generations,
        tours: route.tours().len() as u32,
    };
    Run { id, result, route: route.to_string() }
}

/// The tours of a stored route such as `1-4-2-1|1-3-1`, without the hub.
pub fn tours_of(route: &str) -> Vec<Vec<Port>> {
    let ports = |tour: &str| {
        tour.split('-')
            .filter_map(|port| port.parse::<Port>().ok()?.checked_sub(1))
            .filter(|&port| port != HUB)
            .collect()
    };
    route.split('|').map(ports).collect()
}

/// A tour's ports, from the hub and back to it.
pub fn round_trip(tour: &[Port]) -> impl Iterator<Item = Port> {
    [HUB].into_iter().chain(tour.iter().copied()).chain([HUB])
}
