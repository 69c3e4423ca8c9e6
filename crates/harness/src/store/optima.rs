//! Each instance's shortest single tour, computed when first needed and then stored.

use anyhow::Result;
use feeder_core::{Limits, Problem, shortest_tour};
use polars::prelude::DataFrame;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::folder::Folder;
use super::run_file::{floats, integers, read_floats};
use super::sealed::{SealedFile, Stored};
use crate::console;
use crate::experiment::{InstanceKey, Instances, Setting};

/// The budget for an instance, in 1-trees times N².
const BUDGET: u64 = 4_000_000_000;

/// Above the paper's sizes a proof is seldom in reach, and a bound comes much sooner.
const BUDGET_FOR_A_BOUND: u64 = 200_000_000;
const MOST_PORTS_TO_PROVE: u32 = 70;

const INSTANCES_IN_A_FILE: usize = 900;

/// What is known of an instance's shortest route under one setting.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Optimum {
    pub lower_bound: f64,
    /// Whether the bound is the optimum.
    pub optimal: bool,
}

/// What holds whatever the limits are.
#[derive(Clone, Copy)]
struct Tour {
    lower_bound: f64,
    length: f64,
}

impl Folder {
    /// For each setting, the optimum of each instance of a series, in the instances' order.
    pub fn optima(&self, series: u32, settings: &[Setting]) -> Result<Vec<Vec<Optimum>>> {
        let instances = &self.manifest.experiment.instances;
        let keys: Vec<InstanceKey> = instances.keys().collect();
        let mut tours = Vec::new();
        for (part, keys) in keys.chunks(INSTANCES_IN_A_FILE).enumerate() {
            tours.extend(self.tours(series, part, keys)?);
        }
        let mut optima = vec![Vec::new(); settings.len()];
        for (&key, tour) in keys.iter().zip(tours) {
            let network = instances.network(series, key)?;
            for (optima, setting) in optima.iter_mut().zip(settings) {
                let limits = instances.limits(key, &network, setting);
                let optimal = tour.length == tour.lower_bound
                    && (limits.min_tour..=limits.max_tour).contains(&tour.length);
                optima.push(Optimum { lower_bound: tour.lower_bound, optimal });
            }
        }
        Ok(optima)
    }

    fn tours(&self, series: u32, part: usize, keys: &[InstanceKey]) -> Result<Vec<Tour>> {
        let instances = &self.manifest.experiment.instances;
        // A user's files are the same in every series.
        let series = if matches!(instances, Instances::Files(_)) { 1 } else { series };
        let path = self.path.join("optima").join(format!("s{series:04}.b{:03}.parquet", part + 1));
        let file = SealedFile {
            path,
            meaning: xxh3_64(serde_json::json!(instances).to_string().as_bytes()),
        };
        match file.read(&["lower_bound", "tour_length"])? {
            Stored::Intact(frame) => {
                let pairs = read_floats(&frame, "lower_bound")?
                    .into_iter()
                    .zip(read_floats(&frame, "tour_length")?);
                return Ok(pairs
                    .map(|(lower_bound, length)| Tour { lower_bound, length })
                    .collect());
            }
            Stored::Damaged => console::warn(&format!(
                "{} is truncated or corrupt, and is redone.",
                file.path.display()
            )),
            Stored::Missing => {}
        }
        let bar = console::progress_bar(&format!("optima of series {series}"), keys.len() as u64);
        let prove = |&key: &InstanceKey| prove(instances, series, key).inspect(|_| bar.inc(1));
        let tours: Vec<Tour> = keys.par_iter().with_max_len(1).map(prove).collect::<Result<_>>()?;
        let columns = vec![
            integers("series", keys.iter().map(|_| series)),
            integers("ports", keys.iter().map(|key| key.ports)),
            integers("instance", keys.iter().map(|key| key.instance)),
            floats("lower_bound", tours.iter().map(|tour| tour.lower_bound)),
            floats("tour_length", tours.iter().map(|tour| tour.length)),
        ];
        // A folder that cannot be written, such as an archive, can still be read.
        if let Err(error) = file.write(DataFrame::new(keys.len(), columns)?) {
            console::warn(&format!("{error:#}"));
        }
        Ok(tours)
    }
}

fn prove(instances: &Instances, series: u32, key: InstanceKey) -> Result<Tour> {
    let distances = &instances.network(series, key)?.distances;
    let budget = if key.ports <= MOST_PORTS_TO_PROVE { BUDGET } else { BUDGET_FOR_A_BOUND };
    let most_trees = (budget / u64::from(key.ports).pow(2)).max(50);
    let found = shortest_tour(&Problem::new(distances, Limits::NONE)?, |trees| trees < most_trees);
    Ok(Tour {
        lower_bound: distances.to_real(found.lower_bound),
        length: distances.to_real(found.route.cost().length),
    })
}
