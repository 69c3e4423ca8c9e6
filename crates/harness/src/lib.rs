//! The `feederlab` command: reproduces a paper on feeder routing, tests its claims, and routes a
//! user's own ports. The solvers are in the `feeder-core` crate.
//!
//! The interface of this crate is the command line and the files that it writes.

mod analysis;
mod charts;
mod cli;
mod commands;
mod console;
mod error;
mod experiment;
mod figures;
mod files;
mod input;
mod plan;
mod planner;
mod publication;
mod report;
mod runner;
mod runs;
mod signals;
mod stats;
mod store;
mod tables;
mod text;

use std::process::ExitCode;

use clap::Parser;

/// A parsed command line.
pub struct Program(cli::Cli);

impl Program {
    /// Parses this process's arguments. On bad usage or `--help` it prints and ends the process.
    pub fn from_arguments() -> Self {
        Self(cli::Cli::parse())
    }

    /// The value of `--threads`.
    pub fn threads(&self) -> Option<usize> {
        self.0.threads.map(usize::from)
    }

    /// Runs the command, once in a process: it sizes rayon's global pool and handles Ctrl-C.
    pub fn run(self) -> ExitCode {
        match commands::execute(self.0) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                console::inform(&format!("error: {error:#}"));
                ExitCode::from(error::exit_status(&error))
            }
        }
    }
}
