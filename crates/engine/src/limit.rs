//! From a maximum distance to the greatest sum that a row may hold.

use knear_graph::Weight;

use crate::Error;

/// How far, relative, a float sum may be past the maximum distance and still count as at it.
const ROUNDING_ALLOWANCE: f64 = 1e-12;

/// How far, relative, a float in a table may be from the true distance.
pub(crate) const TABLE_ACCURACY: f64 = 1e-9;

pub(crate) fn is_unlimited<W: Weight>(max_distance: Option<W>) -> bool {
    max_distance.is_none_or(|distance| distance > W::MAX)
}

pub(crate) fn limit<W: Weight>(max_distance: Option<W>) -> Result<W, Error> {
    let Some(given) = max_distance.filter(|_| !is_unlimited(max_distance)) else {
        return Ok(W::MAX);
    };
    Ok(widened(given.validated().map_err(Error::MaxDistance)?))
}

/// The greatest sum that counts as equal to `distance`.
#[inline]
pub(crate) fn widened<W: Weight>(distance: W) -> W {
    widened_by(distance, ROUNDING_ALLOWANCE)
}

/// A float that is greater by `share` of itself; a whole number stays.
#[inline]
pub(crate) fn widened_by<W: Weight>(distance: W, share: f64) -> W {
    let float = (distance.to_f64() * (1.0 + share)).min(f64::MAX);
    if W::IS_WHOLE { distance } else { W::from_key(float.to_key()) }
}
