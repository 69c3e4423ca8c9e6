use crate::error::{InvalidParameter, require};

const HIGHEST_RATE: f64 = 1e12;

/// r(i): what one unit of violation adds to a route's score in generation i.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PenaltyRate(Kind);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Constant(f64),
    Changeable { alpha: f64 },
}

impl PenaltyRate {
    /// The same rate in every generation: 1 for v1, 100 for v100.
    ///
    /// # Errors
    /// A rate outside 0 to 10^12.
    pub fn constant(rate: f64) -> Result<Self, InvalidParameter> {
        require((0.0..=HIGHEST_RATE).contains(&rate), "rate", "from 0 to 1e12", rate)?;
        Ok(Self(Kind::Constant(rate)))
    }

    /// The paper's changeable rate: it rises to 2 for α above 1 and falls to 1 for α below.
    ///
    /// # Errors
    /// An α that is 1, or not a positive number.
    pub fn changeable(alpha: f64) -> Result<Self, InvalidParameter> {
        let valid = alpha > 0.0 && alpha.is_finite() && alpha != 1.0;
        require(valid, "alpha", "a positive number other than 1", alpha)?;
        Ok(Self(Kind::Changeable { alpha }))
    }

    /// The α of a changeable rate.
    pub fn alpha(self) -> Option<f64> {
        match self.0 {
            Kind::Constant(_) => None,
            Kind::Changeable { alpha } => Some(alpha),
        }
    }

    /// The rate in a generation, counted from 1.
    pub fn at(self, generation: u32) -> f64 {
        let i = f64::from(generation);
        match self.0 {
            Kind::Constant(rate) => rate,
            Kind::Changeable { alpha } if alpha > 1.0 => 2.0 - libm::exp(-(alpha - 1.0) * i),
            Kind::Changeable { alpha } => 1.0 + libm::exp(-(1.0 - alpha) * i),
        }
    }
}
