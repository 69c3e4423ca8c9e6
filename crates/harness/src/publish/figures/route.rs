//! A stored route, picked by a stated rule.

use anyhow::Result;

use super::Drawing;
use crate::analysis::{Example, Sample};
use crate::experiment::CompareBy;
use crate::experiment::runs::tours_of;
use crate::publish::charts::{DrawnRoute, round_trip, route_map};
use crate::publish::distinct::distinct;
use crate::publish::tables::wording::{counted_trials, shorter_or_longer};
use crate::publish::tables::{Cell, Table};
use crate::support::by_sea;
use crate::support::wording::listed;

pub(super) fn route(
    sample: &Sample,
    example: &Example,
    version: usize,
    favoured: usize,
) -> Result<Drawing> {
    let experiment = &sample.experiment;
    let case = &sample.cases[example.trial.case];
    let network = experiment.instances.network(case.series, case.key)?;
    let tours = tours_of(&sample.route(example.trial, version)?);
    let mut data = Table::with_keys(&["feeder", "stop", "port", "x", "y"]);
    for (tour, feeder) in tours.iter().zip(1..) {
        for (port, stop) in round_trip(tour).zip(0..) {
            let place = network
                .geometry
                .iter()
                .flat_map(|it| it.points[usize::from(port)])
                .map(|value| Cell::Number(value, 6));
            data.add_row(
                [
                    Cell::Count(feeder),
                    Cell::Count(stop),
                    Cell::text(&network.ids[usize::from(port)]),
                ]
                .into_iter()
                .chain(place),
            );
        }
    }
    let quality = sample.result(example.trial, version).quality;
    let waters = experiment.instances.file(case.key).and_then(|file| file.waters());
    let drawn = DrawnRoute {
        paths: waters.and_then(|sea| by_sea::paths(&sea, &tours)),
        name: experiment.version_name(version).into(),
        length: quality.length,
        is_feasible: quality.is_feasible(),
        tours,
    };
    Ok(Drawing {
        chart: route_map(&network, &[drawn]),
        caption: caption(sample, example, favoured),
        data,
    })
}

fn caption(sample: &Sample, example: &Example, favoured: usize) -> String {
    let experiment = &sample.experiment;
    let case = &sample.cases[example.trial.case];
    let rerun = match experiment.compare_by {
        CompareBy::Run => format!(", re-run {}", example.trial.picks[0] + 1),
        CompareBy::Instance => String::new(),
    };
    let which = format!("Series {}, instance {}{rerun}.", case.series, case.key.instance);
    if example.gains.is_empty() {
        return which;
    }
    let worded = |gain: f64| match gain {
        0.0 => "as long as".into(),
        _ => format!("{} than", shorter_or_longer(gain)),
    };
    let phrase = |words: String| {
        let others = example.gains.iter().filter(|it| worded(it.1) == words);
        format!("{words} {}", listed(others.map(|it| experiment.version_name(it.0))))
    };
    let gains =
        listed(distinct(example.gains.iter().map(|it| worded(it.1))).into_iter().map(phrase));
    let among = format!(
        "of the {} with {} ports{}",
        counted_trials(sample, example.candidates),
        case.key.ports,
        if example.others_tie { " where the other versions tie" } else { "" },
    );
    let name = experiment.version_name(favoured);
    if example.gains.iter().all(|&(_, gain)| gain > 0.0) {
        format!(
            "{which} It is picked, not typical: {among}, {name} gains most here, and is {gains}."
        )
    } else {
        format!(
            "{which} In none {among} is {name} shorter than every other version. This is the first \
             where {name} does best, and there it is {gains}."
        )
    }
}
