use std::{fmt, str::FromStr};

use crate::{Weight, WeightError};

/// Every whole number up to this one is a float of its own.
const EXACT_FLOATS: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A valid weight, offset or distance whose type is not chosen yet.
///
/// It is whole whenever its value is, however it was written:
///
/// ```
/// use knear_graph::Number;
///
/// assert_eq!("12.0".parse::<Number>()?.as_whole(), Some(12));
/// assert_eq!("12.5".parse::<Number>()?.as_whole(), None);
/// assert!("-1".parse::<Number>().is_err());
/// # Ok::<(), knear_graph::WeightError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number(Value);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Value {
    Whole(u64),
    Float(f64),
}

impl Number {
    /// The value, if it is a whole number that is known exactly.
    #[inline]
    pub fn as_whole(self) -> Option<u64> {
        match self.0 {
            Value::Whole(whole) => Some(whole),
            Value::Float(_) => None,
        }
    }

    /// The nearest float.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.0 {
            Value::Whole(whole) => whole as f64,
            Value::Float(float) => float,
        }
    }
}

impl From<u64> for Number {
    #[inline]
    fn from(whole: u64) -> Self {
        Self(Value::Whole(whole))
    }
}

impl TryFrom<i64> for Number {
    type Error = WeightError;

    #[inline]
    fn try_from(whole: i64) -> Result<Self, WeightError> {
        u64::try_from(whole).map(Self::from).map_err(|_| WeightError::Negative(whole.to_string()))
    }
}

impl TryFrom<f64> for Number {
    type Error = WeightError;

    #[inline]
    fn try_from(float: f64) -> Result<Self, WeightError> {
        let float = float.validated()?;
        let is_whole = float <= EXACT_FLOATS && float as u64 as f64 == float;
        Ok(Self(if is_whole { Value::Whole(float as u64) } else { Value::Float(float) }))
    }
}

impl FromStr for Number {
    type Err = WeightError;

    fn from_str(text: &str) -> Result<Self, WeightError> {
        if let Ok(whole) = text.parse::<u64>() {
            return Ok(whole.into());
        }
        // A detour through a float would round the likes of "9007199254740993.0".
        let digits = text.trim_end_matches('0').strip_suffix('.').unwrap_or(text);
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            let whole = digits.parse::<u64>().map_err(|_| WeightError::TooLarge(text.into()))?;
            return Ok(whole.into());
        }
        let float: f64 = text.parse().map_err(|_| WeightError::NotANumber(text.into()))?;
        Self::try_from(float).map_err(|error| match error {
            WeightError::Negative(_) => WeightError::Negative(text.into()),
            _ => WeightError::NotFinite(text.into()),
        })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Whole(whole) => whole.fmt(f),
            Value::Float(float) => float.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_values_stay_exact_however_they_are_written() {
        for (text, whole) in [
            ("18446744073709551615", u64::MAX),
            ("9007199254740993.0", 9_007_199_254_740_993),
            ("100.", 100),
            ("1e3", 1000),
            ("-0.0", 0),
            (".0", 0),
        ] {
            assert_eq!(text.parse::<Number>().unwrap().as_whole(), Some(whole), "{text}");
        }
        for text in ["0.5", "1e-9", "1e30"] {
            assert_eq!(text.parse::<Number>().unwrap().as_whole(), None, "{text}");
        }
    }

    #[test]
    fn a_bad_value_is_quoted_as_written() {
        let error = |text: &str| text.parse::<Number>().unwrap_err();
        assert_eq!(error("-2.50"), WeightError::Negative("-2.50".into()));
        assert_eq!(error("nan"), WeightError::NotFinite("nan".into()));
        assert_eq!(error("1e999"), WeightError::NotFinite("1e999".into()));
        assert_eq!(error(""), WeightError::NotANumber("".into()));
        let too_large = "18446744073709551616";
        assert_eq!(error(too_large), WeightError::TooLarge(too_large.into()));
    }
}
