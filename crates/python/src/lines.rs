//! A frame of lines, as a layer.

use knear::bindings::{Layer, geometry::Geometry};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::messages::Failure;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Lines {
    /// Those of all columns, for messages.
    names: Vec<String>,
    /// The position and the cells of each column that is needed.
    columns: Vec<(usize, Vec<Option<PyBackedStr>>)>,
    /// As WKB.
    shapes: Vec<Option<PyBackedBytes>>,
    crs: Option<String>,
}

impl Lines {
    pub(crate) fn layer(self) -> Result<Layer, Failure> {
        let mut layer = Layer::new("a frame", self.names);
        layer.crs = self.crs;
        for (row, shape) in self.shapes.iter().enumerate() {
            for (column, cells) in &self.columns {
                layer
                    .push_cell(*column, cells.get(row).and_then(Option::as_deref).unwrap_or(""))?;
            }
            let geometry = shape.as_deref().map(Geometry::parse).transpose();
            let refuse = |reason| layer.refuse_next(format!("has no usable geometry: {reason}"));
            layer.push_feature(geometry.map_err(refuse)?.unwrap_or_default())?;
        }
        Ok(layer)
    }
}
