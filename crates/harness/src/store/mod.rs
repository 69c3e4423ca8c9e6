//! Result folders: a manifest, and sealed Parquet files of runs and optima.

mod census;
mod folder;
mod manifest;
mod optima;
mod run_file;
mod sealed;

pub use census::Census;
pub use folder::Folder;
pub use manifest::{Invocation, Manifest, differences};
pub use optima::Optimum;
pub use run_file::Routes;
pub use sealed::Stored;
