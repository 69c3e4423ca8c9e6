//! The solving that `reproduce` and `run` share.

use anyhow::Result;

use super::{command_line, shell_path};
use crate::cli::Campaign;
use crate::experiment::Experiment;
use crate::plan::Plan;
use crate::store::{Census, Folder, Manifest};
use crate::text::{counted, fixed, grouped, listed};
use crate::{console, files, runner};

/// Stores all runs of these experiments and returns their folders, or `None` if a shard or a dry
/// run leaves nothing to tabulate.
pub fn solve(experiments: Vec<Experiment>, campaign: &Campaign) -> Result<Option<Vec<Folder>>> {
    let mut folders = Vec::new();
    for mut experiment in experiments {
        experiment.series = campaign.series.clone().unwrap_or(experiment.series);
        Plan::new(&experiment).check_size()?;
        folders.push(Folder::for_runs(&campaign.out, Manifest::new(experiment))?);
    }
    if campaign.dry_run {
        return folders.iter().try_for_each(|folder| describe(folder, campaign)).map(|()| None);
    }
    files::prepare_folder(&campaign.out)?;
    for folder in &mut folders {
        let work = runner::complete(folder, campaign.shard, &command_line())?;
        let name = &folder.manifest.experiment.name;
        console::inform(&match work.runs {
            0 => format!("{name}: all runs are stored; nothing to solve"),
            runs => format!(
                "{name}: solved {} runs, {} generations, in {} s",
                grouped(runs),
                grouped(work.generations),
                fixed(work.seconds, 1)
            ),
        });
    }
    let Some(shard) = campaign.shard else { return Ok(Some(folders)) };
    let out = shell_path(&campaign.out);
    console::say(&format!(
        "Shard {shard} is stored in {out}. When all are done, join any separate folders with \
         `feederlab merge`, then run:"
    ))?;
    console::print(&format!("  feederlab report {out}")).map(|()| None)
}

fn describe(folder: &Folder, campaign: &Campaign) -> Result<()> {
    let (experiment, plan) = (&folder.manifest.experiment, folder.plan());
    let share = runner::share_of(folder, campaign.shard);
    let stored = Census::of_blocks(folder, &share)?.intact.len();
    let runs = match plan.runs() {
        (fewest, most) if fewest == most => grouped(most),
        (fewest, most) => {
            format!("from {} to {}, as the fail limits decide", grouped(fewest), grouped(most))
        }
    };
    let whose = campaign.shard.map_or(String::new(), |shard| format!(" of shard {shard}"));
    let lines = [
        ("series", experiment.series.to_string()),
        (
            "instances",
            format!(
                "{} a series, with N = {}",
                grouped(experiment.instances.len() as u64),
                listed(experiment.instances.sizes())
            ),
        ),
        (
            "settings",
            format!(
                "{}: {}",
                experiment.settings.len(),
                listed(experiment.settings.iter().map(|it| &it.name))
            ),
        ),
        ("versions", listed(experiment.versions.iter().map(|it| &it.name))),
        ("runs", runs),
        (
            "stored",
            format!(
                "{stored} of the {}{whose}, in {}",
                counted(share.len(), "file"),
                folder.path.display()
            ),
        ),
    ];
    console::print(&format!("{} (dry run: nothing is solved or written)", experiment.name))?;
    lines.iter().try_for_each(|(name, text)| {
        console::print(&console::wrap(text, &format!("  {name:<11}"), &" ".repeat(13)))
    })
}
