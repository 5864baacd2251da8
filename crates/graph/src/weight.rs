use std::fmt::{Debug, Display};

/// The type of weights and distances: `u64`, which is exact, or `f64`.
pub trait Weight:
    sealed::Sealed + Copy + Default + PartialOrd + Debug + Display + Send + Sync
{
    /// The distance from a vertex to itself.
    const ZERO: Self;
    /// The greatest weight or distance.
    const MAX: Self;
    /// Whether this is the whole-number type, whose sums are exact.
    const IS_WHOLE: bool;

    /// The weight, if it is finite and not negative. Negative zero becomes zero.
    fn validated(self) -> Result<Self, WeightError>;

    /// The sum, unless it is beyond [`Weight::MAX`].
    fn checked_add(self, other: Self) -> Option<Self>;

    /// A key that orders as valid weights do: the number itself, or the float's bits.
    #[doc(hidden)]
    fn to_key(self) -> u64;

    /// The weight whose key this is.
    #[doc(hidden)]
    fn from_key(key: u64) -> Self;

    /// The nearest float.
    fn to_f64(self) -> f64;
}

/// Why a value cannot be a weight, an offset or a distance. Each case holds the value as written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WeightError {
    /// It is below zero.
    #[error("{0} is negative; it must be zero or more")]
    Negative(String),
    /// It is NaN or infinite.
    #[error("{0} is not finite; give a number or leave the entry out")]
    NotFinite(String),
    /// It is a whole number beyond 64 bits.
    #[error("{0} does not fit in 64 bits; use a larger unit, or an exponent to make it a float")]
    TooLarge(String),
    /// It is text of another kind.
    #[error("{0:?} is not a number; write it like 12 or 3.5")]
    NotANumber(String),
}

impl Weight for u64 {
    const ZERO: Self = 0;
    const MAX: Self = u64::MAX;
    const IS_WHOLE: bool = true;

    #[inline]
    fn validated(self) -> Result<Self, WeightError> {
        Ok(self)
    }

    #[inline]
    fn checked_add(self, other: Self) -> Option<Self> {
        u64::checked_add(self, other)
    }

    #[inline]
    fn to_key(self) -> u64 {
        self
    }

    #[inline]
    fn from_key(key: u64) -> Self {
        key
    }

    #[inline]
    fn to_f64(self) -> f64 {
        self as f64
    }
}

impl Weight for f64 {
    const ZERO: Self = 0.0;
    const MAX: Self = f64::MAX;
    const IS_WHOLE: bool = false;

    #[inline]
    fn validated(self) -> Result<Self, WeightError> {
        if !self.is_finite() {
            Err(WeightError::NotFinite(self.to_string()))
        } else if self < 0.0 {
            Err(WeightError::Negative(self.to_string()))
        } else {
            Ok(self.abs())
        }
    }

    #[inline]
    fn checked_add(self, other: Self) -> Option<Self> {
        Some(self + other).filter(|&sum| sum <= f64::MAX)
    }

    #[inline]
    fn to_key(self) -> u64 {
        self.to_bits()
    }

    #[inline]
    fn from_key(key: u64) -> Self {
        f64::from_bits(key)
    }

    #[inline]
    fn to_f64(self) -> f64 {
        self
    }
}

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
    impl Sealed for u64 {}
    impl Sealed for f64 {}
}
