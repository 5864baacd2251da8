use crate::graph::accumulate;
use crate::vertex::MAX_COUNT;
use crate::{Error, Graph, Vertex, Weight, memory};

/// Collects and checks arcs. Of parallel arcs the lightest is kept; loops are dropped.
#[derive(Clone, Debug)]
pub struct GraphBuilder<W> {
    vertex_count: usize,
    arcs: Vec<(Vertex, Vertex, W)>,
}

impl<W: Weight> GraphBuilder<W> {
    /// Starts a graph on the vertices `0..vertex_count`, if that many can fit.
    pub fn new(vertex_count: usize) -> Result<Self, Error> {
        check_vertex_count(vertex_count)?;
        Ok(Self { vertex_count, arcs: Vec::new() })
    }

    /// Adds a one-way arc.
    #[inline]
    pub fn add_arc(&mut self, tail: Vertex, head: Vertex, weight: W) -> Result<(), Error> {
        let (vertex, vertex_count) = (tail.max(head), self.vertex_count);
        if vertex as usize >= vertex_count {
            return Err(Error::UnknownVertex { vertex, vertex_count });
        }
        Ok(memory::push(&mut self.arcs, (tail, head, weight.validated()?))?)
    }

    /// Adds an arc each way.
    pub fn add_edge(&mut self, a: Vertex, b: Vertex, weight: W) -> Result<(), Error> {
        self.add_arc(a, b, weight)?;
        self.add_arc(b, a, weight)
    }

    /// The finished graph, which does not depend on the order of the arcs.
    pub fn build(self) -> Result<Graph<W>, Error> {
        assemble(self.vertex_count, self.arcs)
    }
}

impl<W: Weight> Graph<W> {
    /// Builds a graph from `(tail, head, weight)` arcs, as [`GraphBuilder`] does.
    pub fn from_arcs(
        vertex_count: usize,
        arcs: impl IntoIterator<Item = (Vertex, Vertex, W)>,
    ) -> Result<Self, Error> {
        let mut builder = GraphBuilder::new(vertex_count)?;
        arcs.into_iter()
            .try_for_each(|(tail, head, weight)| builder.add_arc(tail, head, weight))?;
        builder.build()
    }

    /// Builds a graph from undirected edges, each of which is two arcs.
    pub fn from_edges(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (Vertex, Vertex, W)>,
    ) -> Result<Self, Error> {
        Self::from_arcs(
            vertex_count,
            edges.into_iter().flat_map(|(a, b, w)| [(a, b, w), (b, a, w)]),
        )
    }

    /// The graph in which every arc runs both ways.
    pub fn undirected(&self) -> Result<Self, Error> {
        Self::from_edges(self.vertex_count(), self.arcs())
    }
}

/// Refuses a count for which the offsets and even a one-column table would not fit.
pub(crate) fn check_vertex_count(vertex_count: usize) -> Result<(), Error> {
    const LEAST_BYTES_PER_VERTEX: u128 = 24;
    if vertex_count > MAX_COUNT {
        return Err(Error::TooManyVertices);
    }
    Ok(memory::ensure_fits(vertex_count as u128 * LEAST_BYTES_PER_VERTEX)?)
}

/// Sorts valid arcs into adjacency arrays.
pub(crate) fn assemble<W: Weight>(
    vertex_count: usize,
    mut arcs: Vec<(Vertex, Vertex, W)>,
) -> Result<Graph<W>, Error> {
    arcs.retain(|&(tail, head, _)| tail != head);
    if arcs.len() > MAX_COUNT {
        return Err(Error::TooManyArcs);
    }
    let mut offsets = memory::zeroed::<u32>(vertex_count + 1)?;
    for &(tail, ..) in &arcs {
        offsets[tail as usize] += 1;
    }
    accumulate(&mut offsets);
    let mut heads = memory::zeroed(arcs.len())?;
    let mut weights = memory::zeroed(arcs.len())?;
    for (tail, head, weight) in arcs.into_iter().rev() {
        let slot = &mut offsets[tail as usize];
        *slot -= 1;
        (heads[*slot as usize], weights[*slot as usize]) = (head, weight);
    }
    keep_lightest(&mut offsets, &mut heads, &mut weights)?;
    Ok(Graph::from_valid(offsets, heads, weights))
}

/// Sorts each vertex's arcs by head and closes the gaps that parallel arcs leave.
fn keep_lightest<W: Weight>(
    offsets: &mut [u32],
    heads: &mut Vec<Vertex>,
    weights: &mut Vec<W>,
) -> Result<(), Error> {
    let mut arcs = Vec::new();
    let (mut start, mut kept) = (0, 0);
    for end in &mut offsets[1..] {
        arcs.clear();
        memory::reserve(&mut arcs, *end as usize - start)?;
        arcs.extend((start..*end as usize).map(|arc| (heads[arc], weights[arc].to_key())));
        arcs.sort_unstable();
        arcs.dedup_by_key(|&mut (head, _)| head);
        for &(head, key) in &arcs {
            (heads[kept], weights[kept]) = (head, W::from_key(key));
            kept += 1;
        }
        (start, *end) = (*end as usize, kept as u32);
    }
    heads.truncate(kept);
    weights.truncate(kept);
    Ok(())
}
