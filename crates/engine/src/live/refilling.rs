//! The first guess for the slot that a removal frees: the best entry around a row that is not in it.

use std::hint::select_unpredictable;

use fearless_simd::{dispatch, mask32x16, prelude::*, u32x16};
use knear_graph::{Vertex, Weight};

use super::state::{State, lists};
use crate::limit::widened;
use crate::rows::{NO_DISTANCE, NO_NEIGHBOR};
use crate::tuned::merge::Kernel;

const LANES: usize = 16;

impl<W: Weight> State<W> {
    /// Fills the last slots of `region` from its entrances and its successors' rows as they are.
    pub(super) fn refill(&mut self, region: &[Vertex]) {
        dispatch!(Kernel::fastest().level(), simd => {
            for &vertex in region {
                let (number, distance) = self.best_absent(simd, vertex);
                self.set_last(vertex, number, distance);
            }
        });
    }

    #[inline(always)]
    fn best_absent<S: Simd>(&self, simd: S, vertex: Vertex) -> (u32, u64) {
        let (rows, width) = (&self.rows, self.rows.width);
        let own = rows.row(vertex).first(width - 1);
        let mut best = (NO_NEIGHBOR, NO_DISTANCE);
        for &(number, offset) in self.register.at(vertex) {
            best = self.better(
                best,
                number,
                offset.to_key(),
                offset <= self.limit && !lists(own.neighbors, number),
            );
        }
        // What is nearer than this is in the row already.
        let floor = W::from_key(own.distances.last().copied().unwrap_or(0));
        for (head, weight) in self.toward.arcs_from(vertex) {
            let first = head as usize * width;
            for start in (first..first + width).step_by(LANES).rev() {
                let len = LANES.min(first + width - start);
                let rank = first_absent(simd, &rows.neighbors[start..], own.neighbors);
                let (is_absent, slot) = (rank < len, start + rank.min(len - 1));
                let rest = select_unpredictable(is_absent, rows.distances[slot], 0);
                if let Some(distance) = self.extend(rest, weight) {
                    best = self.better(best, rows.neighbors[slot], distance, is_absent);
                }
                let nearest = || self.extend(rows.distances[start], weight).map(W::from_key);
                if start > first && nearest().is_some_and(|it| widened(it) < floor) {
                    break;
                }
            }
        }
        best
    }

    /// The nearer of `best` and another entry, if that `counts`.
    #[inline(always)]
    fn better(&self, best: (u32, u64), number: u32, distance: u64, counts: bool) -> (u32, u64) {
        let distance = select_unpredictable(counts, distance, NO_DISTANCE);
        let number = select_unpredictable(counts, number, NO_NEIGHBOR);
        if (distance == best.1) & (number != best.0) {
            return std::cmp::min_by_key(best, (number, distance), |it| self.register.id(it.0));
        }
        select_unpredictable(distance < best.1, (number, distance), best)
    }
}

/// The first of sixteen `slots` that is used and is not among `listed`, or else sixteen or more.
#[inline(always)]
fn first_absent<S: Simd>(simd: S, slots: &[u32], listed: &[u32]) -> usize {
    let slots = match slots.first_chunk() {
        Some(slots) => u32x16::load_array_ref(simd, slots),
        None => u32x16::from_fn(simd, |lane| slots.get(lane).copied().unwrap_or(NO_NEIGHBOR)),
    };
    let mut is_known: mask32x16<S> = slots.simd_eq(NO_NEIGHBOR);
    for &number in listed {
        is_known |= slots.simd_eq(number);
    }
    is_known.to_bitmask().trailing_ones() as usize
}
