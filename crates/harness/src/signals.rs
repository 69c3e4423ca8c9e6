//! Ending cleanly on Ctrl-C and SIGTERM. SIGHUP is left alone, so that `nohup` works.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use signal_hook::{consts, flag};

use crate::error::INTERRUPTED;
use crate::{console, files};

const LOOK_EVERY: Duration = Duration::from_millis(20);

pub fn handle(farewell: &'static str) -> std::io::Result<()> {
    let is_interrupted = Arc::new(AtomicBool::new(false));
    for signal in [consts::SIGINT, consts::SIGTERM] {
        flag::register(signal, is_interrupted.clone())?;
    }
    // A file size limit then fails the write, as a full disk does, and does not kill the process.
    #[cfg(unix)]
    flag::register(consts::SIGXFSZ, Arc::default())?;
    let watch = move || {
        while !is_interrupted.load(Ordering::Relaxed) {
            std::thread::sleep(LOOK_EVERY);
        }
        console::inform(&format!("\n{farewell}"));
        files::exit_between_writes(INTERRUPTED)
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}
