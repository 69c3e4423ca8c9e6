/// A value that no solver can work with.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{name} must be {expected}, not {found}")]
pub struct InvalidParameter {
    name: &'static str,
    expected: String,
    found: String,
}

impl InvalidParameter {
    /// The parameter at fault, as the field or argument is named.
    pub fn name(&self) -> &'static str {
        self.name
    }
}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    expected: impl ToString,
    found: impl ToString,
) -> Result<(), InvalidParameter> {
    if holds {
        return Ok(());
    }
    Err(InvalidParameter { name, expected: expected.to_string(), found: found.to_string() })
}
