//! `manifest.json`: what a folder holds, and what made it.

use std::path::Path;

use anyhow::Result;
use feeder_core::ALGORITHM_REVISION;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::error::refuse;
use crate::experiment::{Experiment, SeriesList};
use crate::files;
use crate::plan::Shard;
use crate::text::{listed, shortened};

const FORMAT_VERSION: u32 = 1;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Manifest {
    pub format_version: u32,
    pub algorithm_revision: u32,
    pub product_version: String,
    /// With every series and setting that has been asked of this folder.
    pub experiment: Experiment,
    pub machine: Machine,
    /// One entry for each command that had runs to make.
    pub timing: Vec<Invocation>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub os: String,
    pub architecture: String,
    pub processor: Option<String>,
    pub cores: usize,
}

impl Machine {
    fn this_one() -> Self {
        let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = info
            .lines()
            .find(|line| line.starts_with("model name"))
            .and_then(|line| line.split_once(':'));
        Self {
            os: std::env::consts::OS.into(),
            architecture: std::env::consts::ARCH.into(),
            processor: model.map(|(_, name)| name.trim().into()),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Invocation {
    pub command: String,
    pub series: SeriesList,
    pub settings: Vec<String>,
    pub shard: Option<Shard>,
    pub threads: usize,
    pub started_unix_ms: u64,
    /// `None` until it has finished.
    pub seconds: Option<f64>,
    pub runs: Option<u64>,
}

impl Manifest {
    pub fn new(experiment: Experiment) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            algorithm_revision: ALGORITHM_REVISION,
            product_version: env!("CARGO_PKG_VERSION").into(),
            experiment,
            machine: Machine::this_one(),
            timing: Vec::new(),
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let (shown, bytes) = (path.display(), files::read(path)?);
        let value = serde_json::from_slice::<Value>(&bytes);
        let number = |key: &str| value.as_ref().ok()?.get(key)?.as_u64();
        for (key, what, ours) in [
            ("format_version", "format version", FORMAT_VERSION),
            ("algorithm_revision", "algorithm revision", ALGORITHM_REVISION),
        ] {
            if let Some(stored) = number(key).filter(|&stored| stored > ours.into() || stored == 0)
            {
                refuse!(
                    "{shown} has {what} {stored}, and this feederlab has {what} {ours}. Upgrade \
                     feederlab to open that folder, or use another."
                );
            }
        }
        let manifest =
            value.and_then(serde_json::from_value::<Self>).map_err(|error| error.to_string());
        match manifest.and_then(|manifest| manifest.experiment.check().map(|()| manifest)) {
            Ok(manifest) => Ok(manifest),
            Err(fault) => refuse!(
                "{shown} is damaged ({fault}). Delete it and run the experiment again: the stored \
                 runs are checked and kept."
            ),
        }
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        files::write_durably(path, serde_json::to_string_pretty(self)? + "\n")
    }

    /// Adds another manifest's series, settings and timing, and takes over its tables and figures.
    pub fn absorb(&mut self, other: &Self) {
        let known = std::mem::replace(&mut self.experiment, other.experiment.clone());
        let experiment = &mut self.experiment;
        experiment.series = known.series.iter().chain(experiment.series.iter()).collect();
        // The newer order of settings holds, so that outputs do not depend on the folder's history.
        if !known.settings.iter().all(|it| experiment.settings.contains(it)) {
            let newer = std::mem::replace(&mut experiment.settings, known.settings.clone());
            experiment.settings.extend(newer.into_iter().filter(|it| !known.settings.contains(it)));
        }
        for invocation in &other.timing {
            let is_same = |it: &Invocation| {
                (it.started_unix_ms, &it.command)
                    == (invocation.started_unix_ms, &invocation.command)
            };
            self.timing.retain(|it| !is_same(it));
            self.timing.push(invocation.clone());
        }
    }

    /// All that decides a setting's runs. The order of the versions does not.
    pub(super) fn meaning(&self, setting: usize) -> Value {
        let mut meaning = self.shared_meaning();
        meaning["setting"] = json!(self.experiment.settings.get(setting));
        meaning
    }

    fn shared_meaning(&self) -> Value {
        let versions: serde_json::Map<_, _> =
            self.experiment.versions.iter().map(|it| (it.name.clone(), json!(it))).collect();
        json!({
            "algorithm revision": self.algorithm_revision,
            "instances": self.experiment.instances,
            "version": versions,
        })
    }
}

/// Why the runs of two manifests cannot be pooled. A setting that only one has is no reason.
pub fn differences(first: &Manifest, second: &Manifest) -> Vec<String> {
    let mut found = Vec::new();
    compare("", &first.shared_meaning(), &second.shared_meaning(), &mut found);
    for setting in &first.experiment.settings {
        if let Some(other) = second.experiment.settings.iter().find(|it| it.name == setting.name) {
            compare(
                &format!("setting {}", setting.name),
                &json!(setting),
                &json!(other),
                &mut found,
            );
        }
    }
    found
}

fn compare(place: &str, first: &Value, second: &Value, found: &mut Vec<String>) {
    let shown = |value: &Value| match value {
        Value::Null => "absent".into(),
        Value::Object(_) => "present".into(),
        Value::Array(items) if items.iter().any(Value::is_object) => {
            listed(items.iter().filter_map(|it| it["name"].as_str()))
        }
        _ => shortened(&value.to_string(), 60),
    };
    match (first, second) {
        _ if first == second => {}
        (Value::Object(a), Value::Object(b)) => {
            for key in a.keys().chain(b.keys().filter(|key| !a.contains_key(*key))) {
                compare(format!("{place} {key}").trim(), &first[key], &second[key], found);
            }
        }
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() && a[0].is_object() => {
            for ((a, b), at) in a.iter().zip(b).zip(1..) {
                let name = a["name"].as_str().unwrap_or_default();
                compare(&format!("{place} {at} ({name})"), a, b, found);
            }
        }
        (Value::Array(_), Value::Array(_)) if let Some(file) = place.strip_suffix(" copies") => {
            found.push(format!("{file}: the file or its distances have other contents"));
        }
        _ => found.push(format!("{place}: {} against {}", shown(first), shown(second))),
    }
}
