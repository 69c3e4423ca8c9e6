//! Tables, figures and the report, all derived from stored runs.

pub mod charts;
pub mod claims;
mod distinct;
pub mod figures;
pub mod headline;
pub mod latex_report;
mod outputs;
pub mod questions;
pub mod report;
pub mod tables;

pub use outputs::{Chapter, Outputs, Publication, write_verdicts};
