//! From streets and their nodes to a graph.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use knear_engine::{Stage, Workers};
use knear_graph::streets::{Joining, Street, StreetList};
use knear_graph::{CoordinateSystem, Coordinates, Ids, LabeledGraph, Vertex, memory};

use super::adjacency::assemble;
use super::barriers::Cuts;
use super::node_ids::NodeIds;
use super::nodes::Nodes;
use super::parallel;
use super::segments::{Segment, Segments};
use super::ways::Streets;
use crate::Error;

/// The roles of a node. One that has none is no vertex.
const VERTEX: u8 = 1;
/// An end of a segment that places do not join freely.
const LISTED: u8 = 2;

/// None if no street has a segment in the extract.
pub(super) fn build(
    streets: Vec<Streets>,
    ids: NodeIds,
    nodes: Nodes,
    workers: &Workers,
    stage: Stage,
) -> Result<Option<LabeledGraph>, Error> {
    let most_segments: usize = streets.iter().map(Streets::most_segments).sum();
    memory::ensure_room(most_segments * size_of::<Segment>()).map_err(knear_graph::Error::from)?;
    let blocks = parallel::map(workers, stage.part(0.0, 0.35), streets.into_iter(), |streets| {
        Segments::new(&streets, &ids, &nodes)
    })?;
    let (mut segments, mut approaches, mut landings) = (Vec::new(), Vec::new(), Vec::new());
    for block in blocks.into_iter().filter(|block| !block.segments.is_empty()) {
        segments.push(block.segments);
        approaches.extend(block.approaches);
        landings.extend(block.landings);
    }

    // Each node gets a role and a vertex.
    let numbering_bytes = ids.as_slice().len() * size_of::<(u8, Vertex)>();
    memory::ensure_room(numbering_bytes).map_err(knear_graph::Error::from)?;
    let cuts = Cuts::new(approaches);
    let roles: Vec<_> = ids.as_slice().iter().map(|_| AtomicU8::new(0)).collect();
    let dead_ends = parallel::map(workers, stage.part(0.35, 0.45), segments.iter_mut(), |block| {
        let dead_ends = cuts.apply(block, &nodes);
        assign_roles(block, &dead_ends, &roles);
        dead_ends
    })?;
    if segments.iter().all(Vec::is_empty) {
        return Ok(None);
    }
    let roles: Vec<u8> = roles.into_iter().map(AtomicU8::into_inner).collect();
    let (vertices, vertex_count) = number_vertices(&roles);
    let listed = parallel::map(workers, stage.part(0.45, 0.5), segments.iter_mut(), |block| {
        renumber(block, &roles, &vertices)
    })?;

    let mut streets = listed_segments(listed.concat());
    let mut add_dead_end = |[from, to]: [u32; 2], weights, joining| {
        let line = &[from, to].map(|node| nodes.positions()[node as usize]);
        let ends = [vertices[from as usize]; 2];
        streets.push(Street { ends, weights, joining, is_dead_end: true, line });
    };
    for &Segment { ends, weights, joining } in dead_ends.iter().flatten() {
        add_dead_end(ends, weights, joining);
    }
    // A ferry is not joined along its line, so a landing with no streets needs one of no length.
    for landing in landings.into_iter().filter(|&node| roles[node as usize] != 0) {
        add_dead_end([landing; 2], [0.0; 2], Joining::LastResort);
    }

    let (ids, coordinates) =
        workers.join(|| vertex_ids(ids, &roles), || coordinates(nodes, &roles));
    let graph = assemble(vertex_count, &segments, workers, stage.part(0.55, 0.95))?;
    let graph = LabeledGraph::new(graph, ids?)?.with_coordinates(coordinates?)?;
    let (graph, ()) = workers.join(|| graph.with_streets(&streets), || drop(segments));
    stage.report(1, 1)?;
    Ok(Some(graph?))
}

fn assign_roles(segments: &[Segment], dead_ends: &[Segment], roles: &[AtomicU8]) {
    let assign = |node: u32, role: u8| {
        let roles = &roles[node as usize];
        if roles.load(Relaxed) & role != role {
            roles.fetch_or(role, Relaxed);
        }
    };
    for segment in segments {
        let role = if segment.joining == Joining::Freely { VERTEX } else { VERTEX | LISTED };
        segment.ends.into_iter().for_each(|end| assign(end, role));
    }
    dead_ends.iter().for_each(|dead_end| assign(dead_end.ends[0], VERTEX));
}

/// The vertex of each node that is one, and how many there are.
fn number_vertices(roles: &[u8]) -> (Vec<Vertex>, usize) {
    let mut count = 0;
    let vertices = roles.iter().map(|&role| {
        let vertex = count;
        count += Vertex::from(role != 0);
        vertex
    });
    (vertices.collect(), count as usize)
}

/// Turns the ends of `segments` from nodes into vertices, and returns those that may need listing.
fn renumber(segments: &mut [Segment], roles: &[u8], vertices: &[Vertex]) -> Vec<Segment> {
    let mut listed = Vec::new();
    for segment in segments {
        let is_listed = segment.ends.iter().all(|&end| roles[end as usize] & LISTED != 0);
        segment.ends = segment.ends.map(|end| vertices[end as usize]);
        if is_listed {
            listed.push(*segment);
        }
    }
    listed
}

/// The segments that places do not join freely, and the ordinary ones on the same two vertices.
fn listed_segments(mut segments: Vec<Segment>) -> StreetList {
    let pair = |&Segment { ends: [a, b], .. }: &Segment| [a.min(b), a.max(b)];
    segments.sort_unstable_by_key(pair);
    let mut streets = StreetList::default();
    for twins in segments.chunk_by(|a, b| pair(a) == pair(b)) {
        if twins.iter().any(|twin| twin.joining != Joining::Freely) {
            for &Segment { ends, weights, joining } in twins {
                streets.push(Street { joining, ..Street::plain(ends, weights) });
            }
        }
    }
    streets
}

fn vertex_ids(ids: NodeIds, roles: &[u8]) -> Result<Ids, knear_graph::Error> {
    let vertices = ids.as_slice().iter().zip(roles).filter(|&(_, &role)| role != 0);
    Ids::from_sorted_numbers(vertices.map(|(&id, _)| id))
}

fn coordinates(nodes: Nodes, roles: &[u8]) -> Result<Coordinates, knear_graph::Error> {
    let (mut positions, mut roles) = (nodes.into_positions(), roles.iter());
    positions.retain(|_| roles.next() != Some(&0));
    positions.shrink_to_fit();
    Coordinates::new(CoordinateSystem::Degrees, positions)
}
