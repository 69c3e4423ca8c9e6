//! Users' files of ports and distances, in all the forms in which people have them.

mod cells;
mod decode;
mod degrees;
mod delimited;
mod dispatch;
mod distance_columns;
mod distance_list;
mod distances;
mod error;
mod file;
pub mod first_release;
mod formats;
mod geodesic;
mod geojson;
mod headings;
mod matrix;
mod matrix_frame;
mod network;
mod numbers;
mod one_way;
mod options;
mod picking;
mod places;
mod port_columns;
mod port_table;
mod ports;
mod positions;
mod precision;
pub mod sea;
mod sheet;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod tsplib;
mod understood;
mod unlocode;
mod weight_rule;
#[doc(hidden)]
pub mod wording;
mod workbook;

pub use decode::decode_unicode;
pub use error::BadInput;
pub use file::File;
pub use network::Network;
pub use options::{Options, Role, Symmetrize};
pub use source::Geometry;
pub use understood::Understood;

/// Reads a file of ports or distances, or a file of ports with one of distances beside it.
pub fn read_network(
    file: &File,
    distances: Option<&File>,
    options: &Options,
) -> Result<Network, BadInput> {
    let mut notes = Vec::new();
    let source = dispatch::read(file, distances, options, &mut notes)?;
    Network::build(source, options, notes)
}
