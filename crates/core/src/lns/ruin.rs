//! Removing strings of consecutive ports that lie near each other.

use crate::distances::HUB;
use crate::stream::Stream;

use super::neighbours::Neighbours;
use super::plan::{Node, Plan};

const MOST_STRINGS: usize = 3;
const LONGEST_STRING: usize = 20;

pub(super) fn ruin(
    plan: &mut Plan,
    neighbours: &Neighbours,
    stream: &mut Stream,
    removed: &mut Vec<Node>,
) {
    removed.clear();
    let [seed, extra_strings] = stream.batch([plan.problem.distances.ports() - 1, MOST_STRINGS]);
    let mut strings = 1 + extra_strings;
    for port in std::iter::once(seed + 1).chain(neighbours.of(seed + 1)) {
        if !plan.is_visited(port) {
            continue;
        }
        let longest = LONGEST_STRING.min(plan.tours[plan.tour_of(port)].ports);
        remove_string(plan, port, 1 + stream.below(longest), stream, removed);
        strings -= 1;
        if strings == 0 {
            break;
        }
    }
}

/// Removes up to `ports` ports around `port`; a string that meets the hub goes on beyond it.
fn remove_string(
    plan: &mut Plan,
    port: Node,
    ports: usize,
    stream: &mut Stream,
    removed: &mut Vec<Node>,
) {
    let mut node = port;
    for _ in 0..stream.below(ports) {
        node = plan.previous(node);
    }
    for _ in 0..ports {
        if plan.port(node) == HUB {
            node = plan.next(node);
        }
        let next = plan.next(node);
        plan.remove(node);
        removed.push(node);
        node = next;
    }
}
