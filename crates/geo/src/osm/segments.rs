//! Cuts streets into the pieces between their nodes, and weighs those.

use knear_graph::streets::Joining;

use super::node_ids::NodeIds;
use super::nodes::Nodes;
use super::passage::Passage;
use super::ways::Streets;
use crate::space::Space;

/// The piece of a street between two successive nodes.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    /// The numbers of its nodes, or later of its vertices.
    pub(super) ends: [u32; 2],
    /// Forward and backward; infinite where that heading is closed.
    pub(super) weights: [f64; 2],
    pub(super) joining: Joining,
}

/// A segment that ends at a closed barrier.
pub(super) struct Approach {
    pub(super) barrier: u32,
    pub(super) from: u32,
    pub(super) length: f64,
}

/// The segments of one block's streets that have both ends in the extract.
#[derive(Default)]
pub(super) struct Segments {
    pub(super) segments: Vec<Segment>,
    pub(super) approaches: Vec<Approach>,
    /// The nodes at which ferries start and end.
    pub(super) landings: Vec<u32>,
}

impl Segments {
    pub(super) fn new(streets: &Streets, ids: &NodeIds, nodes: &Nodes) -> Self {
        let segments = Vec::with_capacity(streets.most_segments());
        let (mut all, mut pieces) = (Self { segments, ..Self::default() }, Vec::new());
        // Nodes are scattered in memory, so all are fetched before any is measured.
        let numbers = ids.numbers(&streets.nodes);
        let positions: Vec<_> = numbers.iter().map(|&node| nodes.position(node)).collect();
        for (span, passage) in streets.iter() {
            let (street, positions) = (&numbers[span.clone()], &positions[span]);
            measure(street, positions, &mut pieces);
            let rates = rates(passage, &pieces, !positions.contains(&None));
            for &(ends @ [a, b], length) in &pieces {
                let weights = rates.map(|rate| rate.map_or(f64::INFINITY, |rate| length * rate));
                all.segments.push(Segment { ends, weights, joining: passage.joining });
                for (barrier, from) in [(a, b), (b, a)] {
                    if nodes.is_barrier(barrier as usize) {
                        all.approaches.push(Approach { barrier, from, length });
                    }
                }
            }
            if let (Joining::AtItsNodes, &[first, .., last]) = (passage.joining, street) {
                all.landings.extend([first as u32, last as u32]);
            }
        }
        all
    }
}

/// Lists the ends and lengths of a street's segments. One that leaves the extract has a gap.
fn measure(street: &[usize], positions: &[Option<[f64; 2]>], pieces: &mut Vec<([u32; 2], f64)>) {
    pieces.clear();
    let mut previous = None;
    for (&node, position) in street.iter().zip(positions) {
        let next = position.map(|at| (node as u32, Space::Globe.point(at)));
        if let (Some((a, from)), Some((b, to))) = (previous, next)
            && a != b
        {
            pieces.push(([a, b], Space::Globe.distance(from, to)));
        }
        previous = next;
    }
}

/// Spreads a ferry's duration over its length. Where the extract cuts it that length is not known,
/// and the duration only says how long the part inside can take at most.
fn rates(passage: Passage, pieces: &[([u32; 2], f64)], is_whole: bool) -> [Option<f64>; 2] {
    let Some(duration) = passage.duration else { return passage.rates };
    let timed = duration / pieces.iter().map(|&(_, length)| length).sum::<f64>();
    let choose = |usual: f64| if is_whole && timed.is_finite() { timed } else { usual.min(timed) };
    passage.rates.map(|rate| rate.map(choose))
}
