//! A block's runs as a data frame, and back.

use anyhow::Result;
use polars_core::prelude::{Column, DataFrame};

use super::columns::{self, floats, integers, read_floats, read_integers, texts};
use crate::experiment::blocks::Block;
use crate::experiment::runs::{Quality, Run, RunId, RunResult};
use crate::experiment::{Experiment, Schedule};

/// Whether to read the routes, which are most of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Routes {
    Read,
    Skip,
}

impl Routes {
    pub(super) fn columns(self) -> &'static [&'static str] {
        const ALL: &[&str] = &[
            "ports",
            "instance",
            "version",
            "run",
            "length",
            "violation",
            "generations",
            "tours",
            "route",
        ];
        &ALL[..ALL.len() - usize::from(self == Self::Skip)]
    }
}

pub(super) fn to_frame(schedule: &Schedule, block: Block, runs: &[Run]) -> Result<DataFrame> {
    let each = || runs.iter();
    let steps = each().map(|run| schedule.step(run.id)).collect::<Result<Vec<_>>>()?;
    let mut columns = columns::of_run_ids(schedule.experiment, block, runs);
    columns.extend([
        Column::new("alpha".into(), steps.iter().map(|step| step.alpha()).collect::<Vec<_>>()),
        floats("length", each().map(|run| run.result.quality.length)),
        Column::new(
            "feasible".into(),
            each().map(|run| run.result.quality.is_feasible()).collect::<Vec<_>>(),
        ),
        integers("generations", each().map(|run| run.result.generations)),
        texts("route", each().map(|run| run.route.as_str())),
        floats("violation", each().map(|run| run.result.quality.violation)),
        integers("tours", each().map(|run| run.result.tours)),
        integers("stream", steps.iter().map(|step| step.stream)),
    ]);
    Ok(DataFrame::new(runs.len(), columns)?)
}

pub(super) fn from_frame(
    experiment: &Experiment,
    frame: &DataFrame,
    routes: Routes,
) -> Result<Vec<Run>> {
    let generations = read_integers(frame, "generations")?;
    let tours = read_integers(frame, "tours")?;
    let lengths = read_floats(frame, "length")?;
    let violations = read_floats(frame, "violation")?;
    let mut routes = match routes {
        Routes::Read => Some(frame.column("route")?.str()?.iter()),
        Routes::Skip => None,
    };
    let run = |(row, id): (usize, RunId)| {
        let quality = Quality { violation: violations[row], length: lengths[row] };
        let result = RunResult { quality, generations: generations[row], tours: tours[row] };
        let route = routes.as_mut().and_then(Iterator::next).flatten().unwrap_or_default().into();
        Run { id, result, route, seconds: None }
    };
    Ok(columns::read_run_ids(experiment, frame)?.into_iter().enumerate().map(run).collect())
}
