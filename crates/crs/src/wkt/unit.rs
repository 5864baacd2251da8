//! Units, as degrees and metres.

use super::tree::Node;
use crate::error::Error;

/// Metres in the unit of length that a node or its axes state.
pub(super) fn metres(node: &Node) -> Result<Option<f64>, Error> {
    factor(node, &["UNIT", "LENGTHUNIT"])
}

/// Degrees in the unit of angle that a node or its axes state.
pub(super) fn degrees(node: &Node) -> Result<Option<f64>, Error> {
    let Some(radians) = factor(node, &["UNIT", "ANGLEUNIT"])? else { return Ok(None) };
    // Writers round pi, and a pole at 90.00000000000001 is off the Earth.
    let degrees = radians.to_degrees();
    let exact = [1.0, 0.9].into_iter().find(|exact| (degrees - exact).abs() < 1e-6);
    Ok(Some(exact.unwrap_or(degrees)))
}

fn factor(node: &Node, keywords: &[&str]) -> Result<Option<f64>, Error> {
    let unit = node.find(keywords).or_else(|| node.find(&["AXIS"])?.find(keywords));
    unit.map(|unit| unit.number(1)).transpose()
}
