//! From a maximum distance to the greatest sum that a row may hold.

use knear_graph::Weight;

use crate::Error;

/// How far, relative, a float sum may be past the maximum distance and still count as at it.
const ROUNDING_ALLOWANCE: f64 = 1e-12;

pub(crate) fn is_unlimited<W: Weight>(max_distance: Option<W>) -> bool {
    max_distance.is_none_or(|distance| distance > W::MAX)
}

pub(crate) fn limit<W: Weight>(max_distance: Option<W>) -> Result<W, Error> {
    let Some(given) = max_distance.filter(|_| !is_unlimited(max_distance)) else {
        return Ok(W::MAX);
    };
    let given = given.validated().map_err(Error::MaxDistance)?;
    let widened = (given.to_f64() * (1.0 + ROUNDING_ALLOWANCE)).min(f64::MAX);
    Ok(if W::IS_WHOLE { given } else { W::from_key(widened.to_key()) })
}
