//! From one cell of a partition to its [`Cell`] and the arcs that it leaves for the next level.

use std::collections::HashMap;

use knear_graph::{Graph, Vertex, Weight};

use super::cell_graph::CellGraph;
use super::eliminator::Eliminator;
use super::partition::Partition;
use super::{CELL_SIZE, Cell, Place, Plan};

type Arcs<W> = Vec<(Vertex, Vertex, W)>;

/// Survivors and arcs are still under this level's vertex numbers.
pub(super) fn shrink_cell<W: Weight>(
    graph: &Graph<W>,
    partition: &Partition<W>,
    index: usize,
    plan: &Plan,
    eliminator: &mut Eliminator<W>,
) -> (Cell, Arcs<W>) {
    let span = index * CELL_SIZE..partition.members.len().min((index + 1) * CELL_SIZE);
    eliminator.graph.start(&partition.shared[span.clone()]);
    let mut loader = Loader {
        homes: &partition.homes,
        first_home: span.start,
        vertices: partition.members[span.clone()].to_vec(),
        cell_graph: &mut eliminator.graph,
    };
    let to_guests = loader.add_inner_arcs(graph);
    let mut remaining = loader.add_guest_arcs(to_guests.iter().chain(&partition.guest_arcs[index]));
    let mut vertices = loader.vertices;

    let cell = eliminator.run(plan);
    let vertex = |place: Place| vertices[usize::from(place)];
    let survivors = eliminator.graph.places().map(|place| (place, vertex(place))).collect();
    eliminator.graph.for_each_arc(|tail, head, key| {
        remaining.push((vertex(tail), vertex(head), W::from_key(key)))
    });
    vertices.truncate(span.len());
    vertices.shrink_to_fit();
    (Cell { members: vertices, survivors, ..cell }, remaining)
}

struct Loader<'a> {
    homes: &'a [u32],
    first_home: usize,
    /// By place.
    vertices: Vec<Vertex>,
    cell_graph: &'a mut CellGraph,
}

impl Loader<'_> {
    /// Adds the arcs among the members, and returns those from a member to an earlier cell.
    fn add_inner_arcs<W: Weight>(&mut self, graph: &Graph<W>) -> Arcs<W> {
        let mut to_guests = Vec::new();
        for (place, &tail) in (0..).zip(&self.vertices) {
            for (head, weight) in graph.arcs_from(tail) {
                match (self.homes[head as usize] as usize).checked_sub(self.first_home) {
                    None => to_guests.push((tail, head, weight)),
                    Some(CELL_SIZE..) => {}
                    Some(later) if later > place.into() => {
                        self.cell_graph.add_first_arc(place, later as Place, weight.to_key())
                    }
                    Some(earlier) => {
                        self.cell_graph.add_arc(place, earlier as Place, weight.to_key())
                    }
                }
            }
        }
        to_guests
    }

    /// Adds arcs between members and guests, and returns those whose guest found no room.
    fn add_guest_arcs<'a, W: Weight>(
        &mut self,
        arcs: impl Iterator<Item = &'a (Vertex, Vertex, W)>,
    ) -> Arcs<W> {
        let (mut guests, mut left_out) = (HashMap::new(), Vec::new());
        for &(tail, head, weight) in arcs {
            let [from, to] = [tail, head].map(|vertex| {
                match (self.homes[vertex as usize] as usize).checked_sub(self.first_home) {
                    Some(member) => Some(member as Place),
                    None => *guests.entry(vertex).or_insert_with(|| {
                        self.cell_graph.add_guest().inspect(|_| self.vertices.push(vertex))
                    }),
                }
            });
            if let (Some(from), Some(to)) = (from, to) {
                self.cell_graph.add_arc(from, to, weight.to_key());
            } else {
                // The arc stays as it is, and so must both its ends.
                from.into_iter().chain(to).for_each(|member| self.cell_graph.pin(member));
                left_out.push((tail, head, weight));
            }
        }
        left_out
    }
}
