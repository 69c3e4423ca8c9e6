//! The failures that have an exit status of their own.

/// Bad usage or input. The message names the file, the place and the mend.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct BadInput(pub String);

impl BadInput {
    pub fn in_file(file: &str, problem: impl std::fmt::Display) -> Self {
        Self(format!("{file}: {problem}"))
    }

    pub fn at_line(file: &str, line: usize, problem: impl std::fmt::Display) -> Self {
        Self(format!("{file}, line {line}: {problem}"))
    }
}

/// No feasible route exists, or none was found.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct NoRoute(pub String);

pub const INTERRUPTED: i32 = 130;

pub fn exit_status(error: &anyhow::Error) -> u8 {
    match error {
        _ if error.is::<BadInput>() => 2,
        _ if error.is::<NoRoute>() => 3,
        _ => 1,
    }
}

/// Returns a formatted [`BadInput`].
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::error::BadInput(format!($($message)*)).into())
    };
}
pub(crate) use refuse;
