//! From one cell of a partition to its pockets and the arcs that it leaves for the next level.

use foldhash::{HashMap, HashMapExt};
use knear_graph::{Graph, Vertex, Weight};

use super::cell::CELL_SIZE;
use super::cell_graph::CellGraph;
use super::eliminator::Eliminator;
use super::grouping::pockets;
use super::join::{Arcs, Remains};
use super::level::Pocket;
use super::partition::Partition;
use super::plan::Plan;
use crate::tuned::local::LocalId;

/// All is still under this level's vertex numbers.
pub(super) struct Shrunk<W> {
    pub(super) pockets: Vec<Pocket>,
    /// The members that are not eliminated.
    pub(super) survivors: Vec<Vertex>,
    pub(super) remains: Remains<W>,
}

pub(super) fn shrink_cell<W: Weight>(
    graph: &Graph<W>,
    partition: &Partition<W>,
    index: usize,
    plan: &Plan,
    eliminator: &mut Eliminator<W>,
) -> Shrunk<W> {
    let span = index * CELL_SIZE..partition.members.len().min((index + 1) * CELL_SIZE);
    eliminator.graph.start(&partition.shared[span.clone()]);
    let mut loader = Loader {
        permuted_ids: &partition.permuted_ids,
        first_permuted_id: span.start,
        vertices: partition.members[span.clone()].to_vec(),
        cell_graph: &mut eliminator.graph,
    };
    let to_ghosts = loader.add_inner_arcs(graph);
    let left_out = loader.add_ghost_arcs(to_ghosts.iter().chain(&partition.ghost_arcs[index]));
    let vertices = loader.vertices;

    let pockets = pockets::<W>(eliminator.run(plan), &vertices, plan.pocket_size);
    let vertex = |local: LocalId| vertices[usize::from(local)];
    let is_member = |local: &LocalId| usize::from(*local) < span.len();
    let survivors: Vec<_> = eliminator.graph.locals().filter(is_member).map(vertex).collect();
    let (own, foreign) = left_out
        .into_iter()
        .partition(|arc| span.contains(&(partition.permuted_ids[arc.0 as usize] as usize)));
    let mut remains = Remains { survivor_count: survivors.len(), own, foreign };
    remains.own.reserve(eliminator.graph.degree_sum());
    eliminator.graph.for_each_arc(|tail, head, key| {
        let arcs = if is_member(&tail) { &mut remains.own } else { &mut remains.foreign };
        arcs.push((vertex(tail), vertex(head), W::from_key(key)))
    });
    Shrunk { pockets, survivors, remains }
}

struct Loader<'a> {
    permuted_ids: &'a [u32],
    first_permuted_id: usize,
    /// By local id.
    vertices: Vec<Vertex>,
    cell_graph: &'a mut CellGraph,
}

impl Loader<'_> {
    /// Adds the arcs among the members, and returns those from a member to an earlier cell.
    fn add_inner_arcs<W: Weight>(&mut self, graph: &Graph<W>) -> Arcs<W> {
        let mut to_ghosts = Vec::new();
        for (local, &tail) in (0..).zip(&self.vertices) {
            for (head, weight) in graph.arcs_from(tail) {
                match (self.permuted_ids[head as usize] as usize)
                    .checked_sub(self.first_permuted_id)
                {
                    None => to_ghosts.push((tail, head, weight)),
                    Some(CELL_SIZE..) => {}
                    Some(later) if later > local.into() => {
                        self.cell_graph.add_first_arc(local, later as LocalId, weight.to_key())
                    }
                    Some(earlier) => {
                        self.cell_graph.add_arc(local, earlier as LocalId, weight.to_key())
                    }
                }
            }
        }
        to_ghosts
    }

    /// Adds arcs between members and ghosts, and returns those whose ghost found no room.
    fn add_ghost_arcs<'a, W: Weight>(
        &mut self,
        arcs: impl Iterator<Item = &'a (Vertex, Vertex, W)>,
    ) -> Arcs<W> {
        let (mut ghosts, mut left_out) = (HashMap::new(), Vec::new());
        for &(tail, head, weight) in arcs {
            let [from, to] = [tail, head].map(|vertex| {
                match (self.permuted_ids[vertex as usize] as usize)
                    .checked_sub(self.first_permuted_id)
                {
                    Some(member) => Some(member as LocalId),
                    None => *ghosts.entry(vertex).or_insert_with(|| {
                        self.cell_graph.add_ghost().inspect(|_| self.vertices.push(vertex))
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
