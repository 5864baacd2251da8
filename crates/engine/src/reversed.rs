use std::sync::{Arc, OnceLock};

use knear_graph::{Graph, Weight};

use crate::Error;

/// The reverse of one graph, made when a query first needs it. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Reversed<W>(Arc<OnceLock<Graph<W>>>);

impl<W: Weight> Reversed<W> {
    /// The reverse of `graph`, which must be the same on every call.
    pub(crate) fn of(&self, graph: &Graph<W>) -> Result<&Graph<W>, Error> {
        if let Some(reversed) = self.0.get() {
            return Ok(reversed);
        }
        let reversed = graph.reversed()?;
        Ok(self.0.get_or_init(|| reversed))
    }
}
