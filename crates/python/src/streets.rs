//! From columns of edges to the streets that places join.

use knear::Ids;
use knear::bindings::geometry::Geometry;
use knear::bindings::street_tags::{KEYS, joining};
use knear::graph::streets::{Street, StreetList};
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::columns::{IdSlice, NumberSlice};
use crate::messages::Failure;

/// For each edge its line, as WKB or WKT, and its values of the street tags.
pub(crate) type Details = (Vec<Option<PyBackedBytes>>, [Vec<PyBackedStr>; KEYS.len()]);

/// The streets of these arcs, and how many had a geometry that is not one line.
pub(crate) fn list(
    ids: &Ids,
    [tails, heads]: [IdSlice; 2],
    weights: NumberSlice,
    (lines, tags): &Details,
) -> Result<(StreetList, usize), Failure> {
    let (mut streets, mut unusable) = (StreetList::default(), 0);
    for (at, ((tail, head), line)) in tails.iter().zip(heads.iter()).zip(lines).enumerate() {
        let (Some(from), Some(to)) = (ids.position(tail), ids.position(head)) else { continue };
        let weight = weights.get(at, || format!("the arc from {tail} to {head}: weight"))?;
        let parsed = line.as_ref().map(|bytes| Geometry::parse(bytes).ok()?.into_line());
        unusable += usize::from(parsed == Some(None));
        streets.push(Street {
            joining: joining(tags.each_ref().map(|values| values.get(at).map_or("", |it| it))),
            line: &parsed.flatten().unwrap_or_default(),
            ..Street::plain([from, to], [weight.to_f64(), f64::INFINITY])
        });
    }
    Ok((streets, unusable))
}
