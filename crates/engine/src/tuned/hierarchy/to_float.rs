//! A hierarchy of whole numbers as one of floats. Its shortcuts and its dropped arcs were decided
//! on exact sums, so they hold for the floats too, with one rounding each.

use std::sync::Arc;

use knear_graph::{Graph, Weight};

use super::{Hierarchy, Level};
use crate::Error;
use crate::tuned::keys::infinite;

impl Hierarchy<u64> {
    /// `graph` is the one that this was made for, in floats.
    pub(crate) fn to_float(&self, graph: &Graph<f64>) -> Result<Hierarchy<f64>, Error> {
        let convert = |key: u64| {
            if key < infinite::<u64>() { key.to_f64().to_key() } else { infinite::<f64>() }
        };
        let mut levels: Vec<Level> = self.levels.clone();
        for pocket in levels.iter_mut().flat_map(|level| &mut level.pockets) {
            let in_floats = |keys: &Arc<[u64]>| keys.iter().copied().map(convert).collect();
            let [there, back] = &pocket.weights;
            let converted: Arc<[u64]> = in_floats(there);
            let back = if Arc::ptr_eq(there, back) { converted.clone() } else { in_floats(back) };
            pocket.weights = [converted, back];
        }
        let core =
            if levels.is_empty() { graph.clone() } else { self.core.map_weights(u64::to_f64)? };
        Ok(Hierarchy::of(levels, core))
    }
}
