use std::str::FromStr;

use knear_graph::{Number, WeightError};

/// The least float that is beyond every `u64`.
const BEYOND_WHOLE: f64 = 18_446_744_073_709_551_616.0;

/// An inclusive limit on distances, for either type of weight.
///
/// On whole-number weights a fraction rounds down, and the answer stays exact. Infinity, which is
/// the default, is no limit.
///
/// ```
/// use knear::MaxDistance;
///
/// assert_eq!("inf".parse::<MaxDistance>()?, MaxDistance::default());
/// assert_eq!("500".parse::<MaxDistance>()?, MaxDistance::from(500));
/// assert!(MaxDistance::try_from(-0.5).is_err());
/// # Ok::<(), knear::graph::WeightError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MaxDistance {
    pub(crate) whole: Option<u64>,
    pub(crate) given: Option<Number>,
}

impl From<Number> for MaxDistance {
    fn from(number: Number) -> Self {
        let rounded = Some(number.to_f64()).filter(|&float| float < BEYOND_WHOLE);
        Self { whole: number.as_whole().or(rounded.map(|float| float as u64)), given: Some(number) }
    }
}

impl From<u64> for MaxDistance {
    fn from(whole: u64) -> Self {
        Number::from(whole).into()
    }
}

impl TryFrom<f64> for MaxDistance {
    type Error = WeightError;

    fn try_from(float: f64) -> Result<Self, WeightError> {
        if float == f64::INFINITY {
            Ok(Self::default())
        } else {
            Number::try_from(float).map(Self::from)
        }
    }
}

impl FromStr for MaxDistance {
    type Err = WeightError;

    fn from_str(text: &str) -> Result<Self, WeightError> {
        let mut limit = match (text.parse::<Number>(), text.parse::<f64>()) {
            (Ok(number), _) => Self::from(number),
            (Err(_), Ok(float)) if float > 0.0 => Self::try_from(float)?,
            (Err(error), _) => return Err(error),
        };
        // The nearest float may lie on the other side of a whole number.
        if let Some((whole, fraction)) = text.split_once('.')
            && fraction.bytes().all(|byte| byte.is_ascii_digit())
        {
            limit.whole = whole.parse().ok().or(limit.whole);
        }
        Ok(limit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_on_whole_weights_rounds_down_exactly() {
        for (text, whole) in [
            ("5", Some(5)),
            ("5.9", Some(5)),
            (".5", Some(0)),
            ("1.5e1", Some(15)),
            ("4.99999999999999999999", Some(4)),
            ("9007199254740993.5", Some(9_007_199_254_740_993)),
            ("18446744073709551616", None),
            ("1e30", None),
            ("Infinity", None),
        ] {
            assert_eq!(text.parse::<MaxDistance>().unwrap().whole, whole, "{text}");
        }
        for text in ["-1", "-inf", "nan", "", "5 km"] {
            assert!(text.parse::<MaxDistance>().is_err(), "{text}");
        }
    }
}
