//! The first guess for the slot that a removal frees: the best entry around a row that is not in it.

use std::hint::select_unpredictable;

use fearless_simd::{mask32x8, prelude::*, u32x8};
use knear_graph::{Vertex, Weight};

use super::change::{Change, Last, extend};
use crate::limit::widened;
use crate::rows::NO_NEIGHBOR;

const LANES: usize = 8;

/// The best of the entrances at `vertex` and of its successors' rows as they are.
#[inline(always)]
pub(super) fn best_absent<S: Simd, W: Weight>(simd: S, change: &Change<W>, vertex: Vertex) -> Last {
    let (neighbors, distances, width) = (&*change.neighbors, &*change.distances, change.width);
    let own = change.row(vertex).first(width - 1);
    let mut best = Last::unused(change.limit);
    if own.neighbors.last() == Some(&NO_NEIGHBOR) {
        return best;
    }
    let mut offer = |number: u32, distance: u64| {
        let mut is_better = distance < best.distance;
        if (distance == best.distance) & (number != best.number) {
            is_better = change.wins_tie(number, best.number);
        }
        best.distance = distance.min(best.distance);
        best.number = select_unpredictable(is_better, number, best.number);
    };
    for &(number, offset) in change.register.at(vertex) {
        if !own.neighbors.contains(&number) {
            offer(number, offset.to_key());
        }
    }
    // What is nearer than this is in the row already.
    let floor = W::from_key(own.distances.last().copied().unwrap_or(0));
    for (head, weight) in change.toward.from(vertex) {
        let first = head as usize * width;
        let mut end = first + width;
        loop {
            let start = first.max(end.saturating_sub(LANES));
            let slot = start + first_absent(simd, &neighbors[start..end], own.neighbors);
            let (is_absent, slot) = (slot < end, slot.min(end - 1));
            offer(
                select_unpredictable(is_absent, neighbors[slot], NO_NEIGHBOR),
                select_unpredictable(is_absent, extend(distances[slot], weight), u64::MAX),
            );
            if start == first || widened(W::from_key(extend(distances[start], weight))) < floor {
                break;
            }
            end = start;
        }
    }
    best
}

/// The first of up to eight `slots` that is used and is not among `listed`, or else eight.
#[inline(always)]
fn first_absent<S: Simd>(simd: S, slots: &[u32], listed: &[u32]) -> usize {
    let slots = match slots.first_chunk() {
        Some(slots) => u32x8::load_array_ref(simd, slots),
        None => u32x8::from_fn(simd, |lane| slots.get(lane).copied().unwrap_or(NO_NEIGHBOR)),
    };
    let mut is_known: mask32x8<S> = slots.simd_eq(NO_NEIGHBOR);
    for &number in listed {
        is_known |= slots.simd_eq(number);
    }
    is_known.to_bitmask().trailing_ones() as usize
}
