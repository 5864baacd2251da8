//! Origins' rows from the rows of all vertices.
//!
//! Why it is exact: an origin is a vertex that no arc enters, and rows compose. Unlike the tuned
//! kernels, this merge checks its sums and takes ids of any size.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::HashSet;
use knear_graph::Weight;

use super::grouped::{Grouped, Origin};
use crate::Error;
use crate::progress::Stage;
use crate::rows::{Rows, SlotsMut};
use crate::tuned::keys::{pack, unpack};
use crate::tuned::prefetch::prefetch_row;
use crate::workers::Workers;

const ROWS_PER_TASK: usize = 4096;
const LOOK_AHEAD: u32 = 8;
/// Up to this width, scanning a row for a repeat is quicker than hashing.
const WIDEST_SCANNED: usize = 48;

/// The `k` best of each origin within `limit`, and whether a sum overflowed on the way.
/// `vertices` lists terminals by id.
pub(crate) fn merge<W: Weight>(
    origins: &Grouped<W>,
    vertices: &Rows,
    k: usize,
    limit: W,
    workers: &Workers,
    stage: Stage,
) -> Result<(Rows, bool), Error> {
    let count = origins.row_count();
    let mut rows = Rows::unwritten(count, k.min(vertices.width + origins.most_direct()))?;
    let overflowed = AtomicBool::new(false);
    let mut mergers = workers.scratch(|| Ok(Merger::default()))?;
    workers.for_each(&mut mergers, rows.blocks_mut(ROWS_PER_TASK), |merger, block| {
        stage.report(block.first as usize, count)?;
        for (row, slots) in block.rows() {
            if vertices.width > 0 {
                for &(vertex, _) in origins.get(row.saturating_add(LOOK_AHEAD)).entrances {
                    prefetch_row(vertices.row(vertex));
                }
            }
            let origin = origins.get(row);
            if merger.gather(origin, vertices, limit) {
                overflowed.store(true, Relaxed);
            }
            merger.write_best(slots, origin.excluded);
        }
        Ok::<_, Error>(())
    })?;
    Ok((rows, overflowed.into_inner()))
}

/// Threads' mergers lie side by side, and must not share a cache line.
#[derive(Default)]
#[repr(align(128))]
struct Merger {
    candidates: Vec<u128>,
    listed: HashSet<u32>,
}

impl Merger {
    /// Collects every way that the origin has within the limit. Returns whether a sum overflowed.
    #[inline]
    fn gather<W: Weight>(&mut self, origin: Origin<W>, vertices: &Rows, limit: W) -> bool {
        let mut overflowed = false;
        self.candidates.clear();
        for &(vertex, offset) in origin.entrances {
            for (id, rest) in vertices.row(vertex).trimmed().iter() {
                match offset.checked_add(W::from_key(rest)) {
                    Some(sum) if sum <= limit => self.candidates.push(pack(sum.to_key(), id)),
                    Some(_) => break,
                    None => overflowed = true,
                }
            }
        }
        for &(id, distance) in origin.direct {
            if distance <= limit {
                self.candidates.push(pack(distance.to_key(), id));
            }
        }
        overflowed
    }

    #[inline]
    fn write_best(&mut self, mut row: SlotsMut, excluded: u32) {
        // The stable sort merges the runs that are already in order.
        self.candidates.sort();
        self.listed.clear();
        let (width, mut len) = (row.neighbors.len(), 0);
        for &candidate in &self.candidates {
            let (distance, id) = unpack(candidate);
            let is_new = if width <= WIDEST_SCANNED {
                !row.neighbors[..len].contains(&id)
            } else {
                self.listed.insert(id)
            };
            if is_new && id != excluded {
                (row.neighbors[len], row.distances[len]) = (id, distance);
                len += 1;
                if len == width {
                    break;
                }
            }
        }
        row.clear_from(len);
    }
}
