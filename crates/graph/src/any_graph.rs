use crate::builder::{assemble, check_vertex_count};
use crate::{Error, Graph, Number, OutOfMemory, Vertex, Weight, memory};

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
            list.push(tail, head, weight)?;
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

    /// The weight of the arc from `tail` to `head` as a float; infinite if there is none.
    #[doc(hidden)]
    #[inline]
    pub fn weight(&self, tail: Vertex, head: Vertex) -> f64 {
        let weight = match self {
            Self::Whole(graph) => graph.weight(tail, head).map(Weight::to_f64),
            Self::Float(graph) => graph.weight(tail, head),
        };
        weight.unwrap_or(f64::INFINITY)
    }

    #[inline]
    pub(crate) fn for_each_arc_from(&self, tail: Vertex, mut visit: impl FnMut(Vertex, f64)) {
        match self {
            Self::Whole(graph) => graph.arcs_from(tail).for_each(|(head, w)| visit(head, w as f64)),
            Self::Float(graph) => graph.arcs_from(tail).for_each(|(head, w)| visit(head, w)),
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

/// Arcs kept apart by the type of their weight until all have been seen.
#[derive(Clone, Debug, Default)]
pub(crate) struct ArcList {
    whole: Vec<(Vertex, Vertex, u64)>,
    float: Vec<(Vertex, Vertex, f64)>,
}

impl ArcList {
    #[inline]
    pub(crate) fn push(
        &mut self,
        tail: Vertex,
        head: Vertex,
        weight: Number,
    ) -> Result<(), OutOfMemory> {
        match weight.as_whole() {
            Some(whole) => memory::push(&mut self.whole, (tail, head, whole)),
            // A loop changes nothing, not even the weight type.
            None if tail == head => Ok(()),
            None => memory::push(&mut self.float, (tail, head, weight.to_f64())),
        }
    }

    pub(crate) fn renumber(&mut self, positions: &[Vertex]) {
        let whole = self.whole.iter_mut().flat_map(|(tail, head, _)| [tail, head]);
        let float = self.float.iter_mut().flat_map(|(tail, head, _)| [tail, head]);
        whole.chain(float).for_each(|vertex| *vertex = positions[*vertex as usize]);
    }

    pub(crate) fn assemble(mut self, vertex_count: usize) -> Result<AnyGraph, Error> {
        if self.float.is_empty() {
            return Ok(assemble(vertex_count, self.whole)?.into());
        }
        memory::reserve(&mut self.float, self.whole.len())?;
        self.float.extend(self.whole.into_iter().map(|(tail, head, w)| (tail, head, w.to_f64())));
        Ok(assemble(vertex_count, self.float)?.into())
    }
}
