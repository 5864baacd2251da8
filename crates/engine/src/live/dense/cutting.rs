//! Cutting a graph into parts of one column's size, with few arcs between them.

use knear_graph::{Graph, Vertex, Weight};
use smallvec::{SmallVec, smallvec};

use super::column::LANES;
use super::lists::Lists;

/// A part may double in each round.
const ROUNDS: u32 = LANES.ilog2();

/// Parts pay if they are at least this full on average, and have no more crossings than lanes.
const LEAST_MEAN_LEN: usize = LANES / 2;

/// A vertex's part and lane.
#[derive(Clone, Copy, Default)]
pub(super) struct Seat {
    pub(super) part: u32,
    pub(super) lane: u8,
}

pub(super) struct Cut {
    /// By part, the vertex in each lane that is used.
    pub(super) members: Lists<Vertex>,
    pub(super) seats: Vec<Seat>,
    pub(super) crossing_count: usize,
}

impl Cut {
    /// None if the graph does not fall into parts.
    pub(super) fn of<W: Weight>(graph: &Graph<W>) -> Option<Self> {
        let members = Lists::new(merged(graph).into_iter().filter(|part| !part.is_empty()));
        let mut seats = vec![Seat::default(); graph.vertex_count()];
        for (part, members) in (0..).zip(members.iter()) {
            (0..).zip(members).for_each(|(lane, &at)| seats[at as usize] = Seat { part, lane });
        }
        let part = |vertex: Vertex| seats[vertex as usize].part;
        let crossing_count = graph.arcs().filter(|&(a, b, _)| part(a) != part(b)).count();
        let are_full = members.len() * LEAST_MEAN_LEN <= seats.len();
        let are_apart = crossing_count <= members.len() * LANES;
        (are_full && are_apart).then_some(Self { members, seats, crossing_count })
    }
}

/// Starts from single vertices. In each round, each part takes in the neighbor that it has most arcs
/// to, for that neighbor's size.
fn merged<W: Weight>(graph: &Graph<W>) -> Vec<SmallVec<[Vertex; 4]>> {
    let mut part_of: Vec<_> = graph.vertices().collect();
    let mut parts: Vec<SmallVec<_>> = graph.vertices().map(|vertex| smallvec![vertex]).collect();
    let (mut links, mut neighbors) = (vec![0u32; parts.len()], Vec::new());
    for _ in 0..ROUNDS {
        for part in 0..parts.len() {
            for &vertex in &parts[part] {
                for (head, _) in graph.arcs_from(vertex) {
                    let other = part_of[head as usize] as usize;
                    if other != part {
                        neighbors.extend((links[other] == 0).then_some(other));
                        links[other] += 1;
                    }
                }
            }
            let mut best = (0.0, part);
            for other in neighbors.drain(..) {
                let (links, len) = (std::mem::take(&mut links[other]) as f32, parts[other].len());
                let bond = (links * links / len as f32, other);
                if parts[part].len() + len <= LANES && bond > best {
                    best = bond;
                }
            }
            if best.1 != part {
                let taken = std::mem::take(&mut parts[best.1]);
                taken.iter().for_each(|&vertex| part_of[vertex as usize] = part as u32);
                parts[part].extend(taken);
            }
        }
    }
    parts
}
