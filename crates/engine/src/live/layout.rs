//! Numbers for the vertices under which neighbors lie close in memory, as the rows of one change then do.

use knear_graph::{Graph, Vertex, Weight};

use crate::Error;
use crate::problem::Entrance;
use crate::rows::Rows;
use crate::tuned::parts::grow;

/// Small against the region of a change, so that this holds most of its parts whole.
const PART_LEN: usize = 256;

#[derive(Clone)]
pub(super) struct Layout {
    /// The caller's vertex at each position.
    pub(super) vertices: Vec<Vertex>,
    /// The position of each of the caller's vertices.
    pub(super) positions: Vec<Vertex>,
}

impl Layout {
    pub(super) fn of<W: Weight>(graph: &Graph<W>) -> Self {
        let vertices = grow(graph, PART_LEN).0.concat();
        let mut positions = vec![0; vertices.len()];
        (0..).zip(&vertices).for_each(|(position, &vertex)| positions[vertex as usize] = position);
        Self { vertices, positions }
    }

    pub(super) fn graph<W: Weight>(&self, graph: &Graph<W>) -> Result<Graph<W>, Error> {
        let position = |vertex: Vertex| self.positions[vertex as usize];
        let arcs =
            graph.arcs().map(|(tail, head, weight)| (position(tail), position(head), weight));
        Ok(Graph::from_arcs(graph.vertex_count(), arcs)?)
    }

    pub(super) fn rows(&self, rows: &Rows) -> Result<Rows, Error> {
        let mut moved = Rows::unwritten(rows.count, rows.width)?;
        for (position, &vertex) in (0..).zip(&self.vertices) {
            moved.row_mut(position).assign(rows.row(vertex));
        }
        Ok(moved)
    }

    pub(super) fn entrances<W>(&self, mut entrances: Vec<Entrance<W>>) -> Vec<Entrance<W>> {
        entrances.iter_mut().for_each(|it| it.vertex = self.positions[it.vertex as usize]);
        entrances
    }
}
