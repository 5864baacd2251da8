//! Cuts streets at closed barriers.
//!
//! A node is one vertex, so it can lie on only one side of its barrier. It stays on the longer of
//! its two segments, and the shorter becomes a dead end of the node at its other end.

use foldhash::HashMap;

use super::nodes::Nodes;
use super::segments::{Approach, Segment};

/// For each barrier that closes a street, the neighbor that it is cut off from.
pub(super) struct Cuts(HashMap<u32, u32>);

impl Cuts {
    /// A barrier on a junction does not say which street it closes, and is ignored.
    pub(super) fn new(mut approaches: Vec<Approach>) -> Self {
        approaches.sort_unstable_by_key(|side| (side.barrier, side.from));
        approaches.dedup_by_key(|side| (side.barrier, side.from));
        let mut cuts = HashMap::default();
        for sides in approaches.chunk_by(|a, b| a.barrier == b.barrier) {
            if let [a, b] = sides {
                cuts.insert(a.barrier, if a.length <= b.length { a.from } else { b.from });
            }
        }
        Self(cuts)
    }

    /// Removes the segments that are cut, and returns those that are dead ends, each turned to run
    /// towards its barrier. One that is cut at both ends cannot be reached, and is none.
    pub(super) fn apply(&self, segments: &mut Vec<Segment>, nodes: &Nodes) -> Vec<Segment> {
        let is_cut =
            |at: u32, from| nodes.is_barrier(at as usize) && self.0.get(&at) == Some(&from);
        let mut dead_ends = Vec::new();
        segments.retain(|&segment| {
            let Segment { ends: [a, b], weights: [forward, backward], .. } = segment;
            match (is_cut(a, b), is_cut(b, a)) {
                (false, false) => return true,
                (false, true) => dead_ends.push(segment),
                (true, false) => {
                    dead_ends.push(Segment {
                        ends: [b, a],
                        weights: [backward, forward],
                        ..segment
                    });
                }
                (true, true) => {}
            }
            false
        });
        dead_ends
    }
}
