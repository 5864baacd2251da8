use knear_graph::{Vertex, Weight};

/// The things that rows list. A terminal is one or more entrances `(id, vertex, offset)`, and its
/// distance is the least of path + offset over them. Order and repeats do not matter.
///
/// ```
/// use knear_engine::{Query, Terminals};
/// # let graph = knear_graph::Graph::<u64>::from_edges(3, [(0, 1, 10), (1, 2, 5)])?;
///
/// const PARK: u32 = 0;
/// let gates = Terminals::entrances([(PARK, 0, 1), (PARK, 2, 4)]);
/// let table = Query::new(1).terminals(gates).run(&graph)?;
/// assert_eq!(table.row(1).distances(), [9]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Terminals<W> {
    entrances: Vec<(u32, Vertex, W)>,
    are_vertices: bool,
}

impl<W: Weight> Terminals<W> {
    /// A set of vertices. Rows list them by vertex number.
    pub fn vertices(vertices: impl IntoIterator<Item = Vertex>) -> Self {
        Self::vertices_with_offsets(vertices.into_iter().map(|vertex| (vertex, W::ZERO)))
    }

    /// A set of vertices, each with an extra cost for reaching it.
    pub fn vertices_with_offsets(vertices: impl IntoIterator<Item = (Vertex, W)>) -> Self {
        let entrances = vertices.into_iter().map(|(vertex, offset)| (vertex, vertex, offset));
        Self { entrances: entrances.collect(), are_vertices: true }
    }

    /// Terminals with ids of their own, from `(id, vertex, offset)`. Rows list them by those ids.
    pub fn entrances(entrances: impl IntoIterator<Item = (u32, Vertex, W)>) -> Self {
        Self { entrances: entrances.into_iter().collect(), are_vertices: false }
    }

    /// Every `(id, vertex, offset)`, as given.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u32, Vertex, W)> + Clone {
        self.entrances.iter().copied()
    }

    /// Whether the ids are vertex numbers.
    pub fn are_vertices(&self) -> bool {
        self.are_vertices
    }

    pub(crate) fn without_offsets(&self) -> Self {
        let entrances = self.iter().map(|(id, vertex, _)| (id, vertex, W::ZERO)).collect();
        Self { entrances, are_vertices: self.are_vertices }
    }
}
