//! Routes on a map with equal scales.

mod extent;
mod ground;
mod land;
mod thinning;
mod tracks;

use feeder_core::{HUB, Port};
use feeder_ports::Network;

use self::ground::Ground;
use super::{Chart, Mark, Panel, Style};
use crate::support::numbers::{fixed, rough_decimals};
use crate::support::wording::shortened;

pub struct DrawnRoute {
    pub name: String,
    pub length: f64,
    pub is_feasible: bool,
    pub tours: Vec<Vec<Port>>,
    /// The way that each tour sails, as `[longitude, latitude]`. Without it legs are drawn direct.
    pub paths: Option<Vec<Vec<[f64; 2]>>>,
}

/// A tour's ports, from the hub and back to it.
pub fn round_trip(tour: &[Port]) -> impl Iterator<Item = Port> {
    [HUB].into_iter().chain(tour.iter().copied()).chain([HUB])
}

/// The routes side by side.
pub fn route_map(network: &Network, routes: &[DrawnRoute]) -> Chart {
    let Ground { x, y, ratio, ports, marks, note } = Ground::new(network, routes);
    let unit = network.unit.as_ref().map_or(String::new(), |unit| format!(" {unit}"));
    let decimals = decimals(network, routes);
    let shown = |length| fixed(length, decimals);
    let panel = |(route, mut marks): (&DrawnRoute, Vec<Mark>)| {
        marks.push(Mark::Ports(ports.iter().copied().zip(network.names.iter().cloned()).collect()));
        let fault = if route.is_feasible { "" } else { ", infeasible" };
        let found = match route.tours.is_empty() {
            true => "no route found".into(),
            false => format!("length {}{unit}{fault}", shown(route.length)),
        };
        let title = format!("{}: {found}", shortened(&route.name, 30));
        Panel { title, x: x.clone(), y: y.clone(), marks }
    };
    let feeder = |index: usize| match routes {
        [only] if only.tours.len() > 1 => {
            let tour = tour_length(network, &only.tours[index]);
            format!("feeder {}: {}{unit}", index + 1, shown(tour))
        }
        _ => format!("feeder {}", index + 1),
    };
    // Beyond the palette colours repeat, and a legend would mislead.
    let feeders = routes
        .iter()
        .map(|route| route.tours.len())
        .max()
        .filter(|&most| most <= Style::DISTINCT)
        .unwrap_or(0);
    let legend =
        (0..feeders).map(|index| (Mark::Line(Style::Nth(index), Vec::new()), feeder(index)));
    let chart = Chart::grid(routes.iter().zip(marks).map(panel).collect(), 3, ratio)
        .with_legend([(Mark::Ports(Vec::new()), "hub".into())].into_iter().chain(legend));
    Chart { width: chart.width * (0.25 + 0.75 * chart.columns as f64), note, ..chart }
}

fn tour_length(network: &Network, tour: &[Port]) -> f64 {
    network.distances.to_real(network.distances.tour_length(tour))
}

/// All lengths on a map have the same decimals, which are none if all are whole.
fn decimals(network: &Network, routes: &[DrawnRoute]) -> usize {
    let totals = routes.iter().filter(|route| !route.tours.is_empty()).map(|route| route.length);
    let tours = routes.iter().flat_map(|route| &route.tours).map(|it| tour_length(network, it));
    let are_whole = totals.clone().chain(tours).all(|length| length.fract() == 0.0);
    if are_whole { 0 } else { totals.map(rough_decimals).max().unwrap_or(0) }
}
