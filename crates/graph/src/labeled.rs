use crate::builder::{assemble, check_vertex_count};
use crate::{Coordinates, Error, Graph, Id, Ids, IdsBuilder, Number, Vertex, Weight};

/// A graph whose weight type is known only at run time.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum AnyGraph {
    /// Whole-number weights.
    Whole(Graph<u64>),
    /// Float weights.
    Float(Graph<f64>),
}

impl AnyGraph {
    /// Builds a graph that has whole-number weights if all weights, loops aside, are whole.
    pub fn from_arcs(
        vertex_count: usize,
        arcs: impl IntoIterator<Item = (Vertex, Vertex, Number)>,
    ) -> Result<Self, Error> {
        check_vertex_count(vertex_count)?;
        let mut list = ArcList::default();
        for (tail, head, weight) in arcs {
            let vertex = tail.max(head);
            if vertex as usize >= vertex_count {
                return Err(Error::UnknownVertex { vertex, vertex_count });
            }
            list.push(tail, head, weight);
        }
        list.assemble(vertex_count)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        match self {
            Self::Whole(graph) => graph.vertex_count(),
            Self::Float(graph) => graph.vertex_count(),
        }
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        match self {
            Self::Whole(graph) => graph.arc_count(),
            Self::Float(graph) => graph.arc_count(),
        }
    }

    /// The graph with float weights.
    pub fn to_float(&self) -> Result<Graph<f64>, Error> {
        match self {
            Self::Whole(graph) => graph.map_weights(Weight::to_f64),
            Self::Float(graph) => Ok(graph.clone()),
        }
    }
}

impl From<Graph<u64>> for AnyGraph {
    fn from(graph: Graph<u64>) -> Self {
        Self::Whole(graph)
    }
}

impl From<Graph<f64>> for AnyGraph {
    fn from(graph: Graph<f64>) -> Self {
        Self::Float(graph)
    }
}

/// What a graph's weights measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Unit {
    /// Length.
    Metres,
    /// Travel time.
    Seconds,
}

/// A graph with its vertices' ids and, where known, their positions and the weights' unit.
/// Clones share their memory.
#[derive(Clone, Debug, PartialEq)]
pub struct LabeledGraph {
    graph: AnyGraph,
    ids: Ids,
    coordinates: Option<Coordinates>,
    unit: Option<Unit>,
}

impl LabeledGraph {
    /// Joins a graph with one id for each vertex.
    pub fn new(graph: impl Into<AnyGraph>, ids: Ids) -> Result<Self, Error> {
        let graph = graph.into();
        if ids.len() != graph.vertex_count() {
            return Err(Error::Malformed("there is not one id for each vertex"));
        }
        Ok(Self { graph, ids, coordinates: None, unit: None })
    }

    /// Adds one position for each vertex.
    pub fn with_coordinates(self, coordinates: Coordinates) -> Result<Self, Error> {
        if coordinates.positions().len() != self.ids.len() {
            return Err(Error::Malformed("there is not one position for each vertex"));
        }
        Ok(Self { coordinates: Some(coordinates), ..self })
    }

    /// Says what the weights measure.
    #[must_use]
    pub fn with_unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// The same vertices, with every arc running both ways.
    pub fn undirected(&self) -> Result<Self, Error> {
        let graph = match &self.graph {
            AnyGraph::Whole(graph) => graph.undirected()?.into(),
            AnyGraph::Float(graph) => graph.undirected()?.into(),
        };
        Ok(Self { graph, ..self.clone() })
    }

    /// The arcs and weights.
    pub fn graph(&self) -> &AnyGraph {
        &self.graph
    }

    /// The vertices' ids.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// The vertices' positions.
    pub fn coordinates(&self) -> Option<&Coordinates> {
        self.coordinates.as_ref()
    }

    /// What the weights measure.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }
}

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
        self.arcs.push(self.ids.insert(tail)?, self.ids.insert(head)?, weight);
        Ok(())
    }

    /// The finished graph, with whole-number weights if all weights, loops aside, are whole.
    pub fn build(mut self) -> Result<LabeledGraph, Error> {
        let (ids, positions) = self.ids.build()?;
        self.arcs.renumber(&positions);
        LabeledGraph::new(self.arcs.assemble(ids.len())?, ids)
    }
}

/// Arcs kept apart by the type of their weight until all have been seen.
#[derive(Clone, Debug, Default)]
struct ArcList {
    whole: Vec<(Vertex, Vertex, u64)>,
    float: Vec<(Vertex, Vertex, f64)>,
}

impl ArcList {
    #[inline]
    fn push(&mut self, tail: Vertex, head: Vertex, weight: Number) {
        match weight.as_whole() {
            Some(whole) => self.whole.push((tail, head, whole)),
            // A loop changes nothing, not even the weight type.
            None if tail == head => {}
            None => self.float.push((tail, head, weight.to_f64())),
        }
    }

    fn renumber(&mut self, positions: &[Vertex]) {
        let whole = self.whole.iter_mut().flat_map(|(tail, head, _)| [tail, head]);
        let float = self.float.iter_mut().flat_map(|(tail, head, _)| [tail, head]);
        whole.chain(float).for_each(|vertex| *vertex = positions[*vertex as usize]);
    }

    fn assemble(mut self, vertex_count: usize) -> Result<AnyGraph, Error> {
        if self.float.is_empty() {
            return Ok(assemble(vertex_count, self.whole)?.into());
        }
        self.float.extend(self.whole.into_iter().map(|(tail, head, w)| (tail, head, w.to_f64())));
        Ok(assemble(vertex_count, self.float)?.into())
    }
}
