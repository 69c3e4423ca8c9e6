//! feederlab as its users meet it: the real binary, in an empty folder.

mod compare;
mod docs;
mod experiment_files;
mod format_1;
#[cfg(unix)]
mod interruptions;
mod lab;
mod names;
mod outputs;
mod reproduce;
mod shards;
mod shell;
mod solve;
mod store;
