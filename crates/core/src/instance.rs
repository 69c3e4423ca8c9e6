use crate::stream::Stream;

const SIDE: f64 = 50.0;

/// The `[x, y]` of each port of one of the paper's random instances, uniform on (0, 50).
/// The first is the hub.
pub fn random_ports(series: u64, ports: usize, instance: u64) -> Vec<[f64; 2]> {
    let mut stream = Stream::new(series, ports as u64, instance, 0);
    (0..ports).map(|_| [SIDE * stream.unit(), SIDE * stream.unit()]).collect()
}
