//! Finds the experiment files to embed.
//!
//! `experiments` beside this file is a link to the workspace's folder, which `cargo package`
//! turns into a copy. A checkout without links, as on Windows, uses the workspace's folder itself.

use std::path::Path;

fn main() {
    let is_here = Path::new("experiments").is_dir();
    let folder = if is_here { "experiments" } else { "../../experiments" };
    println!("cargo::rustc-env=FEEDERLAB_EXPERIMENTS={folder}");
    println!("cargo::rerun-if-changed=build.rs");
}
