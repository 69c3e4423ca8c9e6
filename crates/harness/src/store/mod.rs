//! Result folders: a manifest, and sealed Parquet files of runs and optima.

mod census;
mod compared;
mod folder;
mod manifest;
mod optima;
mod run_file;
mod sealed;

pub use census::Census;
pub use compared::{compared_at, note_comparison};
pub use folder::Folder;
pub use manifest::{Invocation, Manifest};
pub use optima::Optimum;
pub use run_file::Routes;
