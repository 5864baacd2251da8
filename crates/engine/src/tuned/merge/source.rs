//! What a merge takes.

use knear_graph::Weight;

use crate::rows::Slots;
use crate::tuned::keys::infinite;

/// A sorted row of at most k slots, and how much farther away its entries are.
pub(in crate::tuned) type Source<'a> = (Slots<'a>, u64);

/// Asserts what the kernels rely on: they stop at the first entry that is too far, find the unused
/// slots by bisection, and add without checking.
#[inline(always)]
pub(super) fn debug_assert_valid<W: Weight>((row, shift): Source, k: usize) {
    debug_assert!(row.neighbors.len() == row.distances.len() && row.neighbors.len() <= k);
    debug_assert!(shift <= infinite::<W>(), "a weight has no headroom");
    debug_assert!(
        row.iter().is_sorted_by_key(|(id, distance)| (distance, id)),
        "a row is unsorted"
    );
    debug_assert!(row.trimmed().iter().all(|(_, distance)| distance < infinite::<W>()));
}
