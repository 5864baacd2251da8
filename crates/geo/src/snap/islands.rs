//! Which edges would cut a point off from the main network.
//!
//! A *core* is a strongly connected part with a real length of street. A start is served by an edge
//! that leads to a core, and a goal by one that a core leads to. The other edges fall into connected
//! pieces, and the pieces that are small beside the whole network are the islands.

use knear_graph::{Graph, Vertex};

use super::anchor::Role;
use crate::Error;

/// A strongly connected part with this many metres of street is a core, however large the rest.
const CORE_LENGTH: f64 = 2000.0;
/// What is shorter than this share of the longest connected network is small.
const SMALL_SHARE: f64 = 0.25;

pub(super) struct Street {
    pub(super) ends: [Vertex; 2],
    pub(super) length: f64,
}

/// For each street and each [`Role`], whether the street is part of an island.
pub(super) fn find_islands(
    graph: &Graph<f64>,
    streets: &[Street],
) -> Result<Vec<[bool; 2]>, Error> {
    let (count, reversed) = (graph.vertex_count(), graph.reversed()?);
    let longest = Parts::joined_by(count, streets.iter()).lengths.into_iter().fold(0.0, f64::max);
    let small = longest * SMALL_SHARE;
    let strong = Parts::measured(strong_parts(graph, &reversed), streets.iter());
    let is_core = |&vertex: &Vertex| strong.length_at(vertex) >= small.min(CORE_LENGTH);

    let mut islands = vec![[false; 2]; streets.len()];
    for (role, away_from_core) in [(Role::Start, &reversed), (Role::Goal, graph)] {
        let mut is_served = vec![false; count];
        flood(away_from_core, graph.vertices().filter(is_core).collect(), &mut is_served, drop);
        let is_cut_off = |street: &&Street| !street.ends.iter().all(|&end| is_served[end as usize]);
        let pieces = Parts::joined_by(count, streets.iter().filter(is_cut_off));
        for (street, is_island) in streets.iter().zip(&mut islands) {
            is_island[role as usize] =
                is_cut_off(&street) && pieces.length_at(street.ends[0]) < small;
        }
    }
    Ok(islands)
}

/// A partition of the vertices, with the length of street inside each part.
struct Parts {
    /// For each vertex, the vertex that stands for its part.
    leaders: Vec<Vertex>,
    lengths: Vec<f64>,
}

impl Parts {
    fn measured<'a>(leaders: Vec<Vertex>, streets: impl Iterator<Item = &'a Street>) -> Self {
        let mut lengths = vec![0.0; leaders.len()];
        for street in streets {
            let [a, b] = street.ends.map(|end| leaders[end as usize]);
            if a == b {
                lengths[a as usize] += street.length;
            }
        }
        Self { leaders, lengths }
    }

    /// The parts that `streets` connect, whichever way they run.
    fn joined_by<'a>(count: usize, streets: impl Iterator<Item = &'a Street> + Clone) -> Self {
        let mut parents: Vec<_> = (0..count as Vertex).collect();
        for street in streets.clone() {
            let [a, b] = street.ends.map(|end| root(&mut parents, end));
            parents[a.max(b) as usize] = a.min(b);
        }
        let leaders = (0..count as Vertex).map(|vertex| root(&mut parents, vertex)).collect();
        Self::measured(leaders, streets)
    }

    fn length_at(&self, vertex: Vertex) -> f64 {
        self.lengths[self.leaders[vertex as usize] as usize]
    }
}

fn root(parents: &mut [Vertex], mut vertex: Vertex) -> Vertex {
    while parents[vertex as usize] != vertex {
        parents[vertex as usize] = parents[parents[vertex as usize] as usize];
        vertex = parents[vertex as usize];
    }
    vertex
}

/// The leader of each vertex's strongly connected part, by Kosaraju's two searches.
fn strong_parts(graph: &Graph<f64>, reversed: &Graph<f64>) -> Vec<Vertex> {
    let mut leaders = vec![0; graph.vertex_count()];
    let mut seen = vec![false; graph.vertex_count()];
    for leader in finishing_order(graph).into_iter().rev() {
        if !seen[leader as usize] {
            flood(reversed, vec![leader], &mut seen, |vertex| leaders[vertex as usize] = leader);
        }
    }
    leaders
}

/// The vertices in the order in which a depth-first search is done with them.
fn finishing_order(graph: &Graph<f64>) -> Vec<Vertex> {
    let mut order = Vec::with_capacity(graph.vertex_count());
    let mut seen = vec![false; graph.vertex_count()];
    let mut path = Vec::new();
    for start in graph.vertices() {
        if !std::mem::replace(&mut seen[start as usize], true) {
            path.push((start, graph.arcs_from(start)));
        }
        while let Some((vertex, arcs)) = path.last_mut() {
            if let Some((next, _)) = arcs.find(|&(head, _)| !seen[head as usize]) {
                seen[next as usize] = true;
                path.push((next, graph.arcs_from(next)));
            } else {
                order.push(*vertex);
                path.pop();
            }
        }
    }
    order
}

/// Marks and visits all that is not yet `seen` and that `pending` leads to.
fn flood(
    graph: &Graph<f64>,
    mut pending: Vec<Vertex>,
    seen: &mut [bool],
    mut visit: impl FnMut(Vertex),
) {
    while let Some(vertex) = pending.pop() {
        if !std::mem::replace(&mut seen[vertex as usize], true) {
            visit(vertex);
            pending.extend(graph.arcs_from(vertex).map(|(head, _)| head));
        }
    }
}
