//! The runs that each version may make on an instance.

use anyhow::{Context, Result};
use feeder_core::InvalidParameter;

use super::runs::RunId;
use super::{Experiment, Step, Version};

/// An experiment with each version's possible runs worked out.
pub struct Schedule<'a> {
    pub experiment: &'a Experiment,
    pub steps: Vec<Vec<Step>>,
}

impl<'a> Schedule<'a> {
    pub fn new(experiment: &'a Experiment) -> Result<Self, InvalidParameter> {
        let steps = experiment.versions.iter().map(Version::steps).collect::<Result<_, _>>()?;
        Ok(Self { experiment, steps })
    }

    pub fn step(&self, id: RunId) -> Result<Step> {
        let find = || self.steps.get(id.version)?.get((id.run as usize).checked_sub(1)?);
        find().copied().context("a run is not in the experiment")
    }
}
