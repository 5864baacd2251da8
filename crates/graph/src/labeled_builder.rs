use crate::any_graph::ArcList;
use crate::streets::{Joining, Street, StreetList};
use crate::{Error, Id, IdsBuilder, LabeledGraph, Number};

/// Builds a [`LabeledGraph`] from arcs between ids. The order of the calls never matters.
///
/// ```
/// use knear_graph::LabeledGraphBuilder;
///
/// let mut builder = LabeledGraphBuilder::new();
/// builder.add_arc("Oslo", "Bergen", "463.5".parse()?)?;
/// assert_eq!(builder.build()?.ids().position("Bergen"), Some(0));
/// # Ok::<(), knear_graph::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct LabeledGraphBuilder {
    ids: IdsBuilder,
    arcs: ArcList,
    streets: StreetList,
}

impl LabeledGraphBuilder {
    /// Starts a graph with no vertices.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a vertex, which need not have arcs.
    pub fn add_vertex<'a>(&mut self, id: impl Into<Id<'a>>) -> Result<(), Error> {
        self.ids.insert(id).map(drop)
    }

    /// Adds a one-way arc, and its ends.
    #[inline]
    pub fn add_arc<'a>(
        &mut self,
        tail: impl Into<Id<'a>>,
        head: impl Into<Id<'a>>,
        weight: Number,
    ) -> Result<(), Error> {
        Ok(self.arcs.push(self.ids.insert(tail)?, self.ids.insert(head)?, weight)?)
    }

    /// Adds a street along `line`, with an arc for each way that has a weight.
    #[doc(hidden)]
    pub fn add_street(
        &mut self,
        [tail, head]: [&str; 2],
        weights: [Option<Number>; 2],
        joining: Joining,
        line: &[[f64; 2]],
    ) -> Result<(), Error> {
        let ends = [self.ids.insert(tail)?, self.ids.insert(head)?];
        for (way, weight) in weights.into_iter().enumerate() {
            if let Some(weight) = weight {
                self.arcs.push(ends[way], ends[1 - way], weight)?;
            }
        }
        let weights = weights.map(|weight| weight.map_or(f64::INFINITY, Number::to_f64));
        self.streets.reserve(1, line.len())?;
        self.streets.push(Street { joining, line, ..Street::plain(ends, weights) });
        Ok(())
    }

    /// The finished graph, with whole-number weights if all weights, loops aside, are whole.
    pub fn build(mut self) -> Result<LabeledGraph, Error> {
        let (ids, positions) = self.ids.build()?;
        self.arcs.renumber(&positions);
        let graph = LabeledGraph::new(self.arcs.assemble(ids.len())?, ids)?;
        graph.with_streets(&self.streets.renumbered(&positions))
    }
}
