//! The `feederlab` command.

fn main() -> std::process::ExitCode {
    let program = feederlab::Program::from_arguments();
    if let Some(threads) = program.threads() {
        // Polars has a thread pool of its own, and no other way to size it.
        // SAFETY: no other thread exists yet.
        unsafe { std::env::set_var("POLARS_MAX_THREADS", threads.to_string()) };
    }
    program.run()
}
