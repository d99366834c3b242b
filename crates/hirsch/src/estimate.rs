//! The size of something that has been seen only in part.

/// An amount of letters or of work, judged from the start of an input.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Estimate {
    /// The whole input was seen, or a known share of it from which the amount is extrapolated.
    About(f64),
    /// This much was seen, and an unknown amount follows, as in a pipe.
    AtLeast(f64),
}

impl Estimate {
    /// The amount, whether it is approximate or a lower bound.
    pub fn amount(self) -> f64 {
        let (Self::About(amount) | Self::AtLeast(amount)) = self;
        amount
    }

    /// The estimate multiplied by `factor`.
    #[must_use]
    pub(crate) fn times(self, factor: f64) -> Self {
        match self {
            Self::About(amount) => Self::About(amount * factor),
            Self::AtLeast(amount) => Self::AtLeast(amount * factor),
        }
    }
}
