//! A row of lanes for each vertex of a region, and moving distances along arcs.

use std::marker::PhantomData;

use fearless_simd::{Simd, u32x16};

use super::lane::{Block, Lane};
use super::palette::Palette;
use crate::rows::Slots;
use crate::tuned::local::{LocalArcs, LocalId};

/// This many blocks of a row gather their minimum in registers.
const STRIP: usize = 4;

pub(super) struct Matrix<'a, L> {
    pub(super) blocks: &'a mut [Block],
    /// The blocks of one row.
    pub(super) stride: usize,
    pub(super) is_whole: bool,
    pub(super) lane: PhantomData<L>,
}

/// The state of relaxing a region's arcs until nothing that matters improves.
#[derive(Default)]
pub(in crate::tuned) struct Settling {
    /// For each vertex with arcs, the key beyond which a distance cannot enter its row.
    pub(in crate::tuned) bounds: Vec<u64>,
    /// For every vertex, when it last improved: 1 for news that its predecessors have not seen, 0
    /// for none, and afterwards more than 1 if it improved here.
    pub(in crate::tuned) changed_at: Vec<u32>,
    seen_at: Vec<u32>,
}

/// Those of some arcs that have a bit.
#[derive(Clone, Copy)]
struct Due<'a> {
    bits: u64,
    heads: &'a [LocalId],
    weights: &'a [u64],
}

impl Due<'_> {
    const MOST: usize = u64::BITS as usize;
}

impl Iterator for Due<'_> {
    type Item = (LocalId, u64);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let arc = std::num::NonZero::new(self.bits)?.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some((self.heads[arc], self.weights[arc]))
    }
}

impl<L: Lane> Matrix<'_, L> {
    #[inline(always)]
    pub(super) fn row(&self, local: LocalId) -> &[Block] {
        &self.blocks[usize::from(local) * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub(super) fn lane(&self, key: u64) -> L {
        L::from_key(key, self.is_whole)
    }

    /// Makes `given` all that the rows hold.
    #[inline(always)]
    pub(super) fn load<S: Simd>(&mut self, simd: S, palette: &Palette, given: &[(LocalId, Slots)]) {
        for block in self.blocks.iter_mut() {
            block.store(L::FAR.splat(simd));
        }
        for &(local, row) in given {
            let blocks = &mut self.blocks[usize::from(local) * self.stride..][..self.stride];
            let lanes: &mut [L] = bytemuck::cast_slice_mut(blocks);
            for (terminal, key) in row.iter() {
                let (old, new) =
                    (&mut lanes[palette.lane(terminal)], L::from_key(key, self.is_whole));
                *old = if new < *old { new } else { *old };
            }
        }
    }

    /// Passes the rows that are `reached` from tail to head, from the first tail to the last.
    #[inline(always)]
    pub(super) fn ascend<S: Simd>(&mut self, simd: S, links: LocalArcs, reached: &mut [bool]) {
        for first in (0..self.stride).step_by(STRIP) {
            match self.stride - first {
                1 => self.ascend_strip::<S, 1>(simd, first, links, reached),
                2 => self.ascend_strip::<S, 2>(simd, first, links, reached),
                3 => self.ascend_strip::<S, 3>(simd, first, links, reached),
                _ => self.ascend_strip::<S, STRIP>(simd, first, links, reached),
            }
        }
    }

    #[inline(always)]
    fn ascend_strip<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        first: usize,
        links: LocalArcs,
        reached: &mut [bool],
    ) {
        let (mut tail, end) = (0, links.tails().len());
        while let Some(skipped) = reached[tail..end].iter().position(|&it| it) {
            tail += skipped;
            let row = self.least::<S, N>(simd, tail as LocalId, first, std::iter::empty());
            for (head, weight) in links.from(tail as LocalId) {
                reached[usize::from(head)] = true;
                let weight = self.lane(weight).splat(simd);
                let own = &mut self.blocks[usize::from(head) * self.stride + first..][..N];
                for block in 0..N {
                    own[block].store(L::relax(own[block].load(simd), row[block], weight));
                }
            }
            tail += 1;
        }
    }

    /// Passes rows from head to tail, from the last tail to the first.
    #[inline(always)]
    pub(super) fn descend<S: Simd>(&mut self, simd: S, links: LocalArcs) {
        for first in (0..self.stride).step_by(STRIP) {
            match self.stride - first {
                1 => self.descend_strip::<S, 1>(simd, first, links),
                2 => self.descend_strip::<S, 2>(simd, first, links),
                3 => self.descend_strip::<S, 3>(simd, first, links),
                _ => self.descend_strip::<S, STRIP>(simd, first, links),
            }
        }
    }

    #[inline(always)]
    fn descend_strip<S: Simd, const N: usize>(&mut self, simd: S, first: usize, links: LocalArcs) {
        for tail in links.tails().rev() {
            let least = self.least::<S, N>(simd, tail, first, links.from(tail));
            let own = &mut self.blocks[usize::from(tail) * self.stride + first..][..N];
            for block in 0..N {
                own[block].store(least[block]);
            }
        }
    }

    /// `N` blocks of the row of `tail`, from `first` on, improved over `arcs`.
    #[inline(always)]
    fn least<S: Simd, const N: usize>(
        &self,
        simd: S,
        tail: LocalId,
        first: usize,
        arcs: impl Iterator<Item = (LocalId, u64)>,
    ) -> [u32x16<S>; N] {
        let strip = |local: LocalId| &self.blocks[usize::from(local) * self.stride + first..][..N];
        let mut least = [L::FAR.splat(simd); N];
        for (least, own) in least.iter_mut().zip(strip(tail)) {
            *least = own.load(simd);
        }
        for (head, weight) in arcs {
            let (weight, other) = (self.lane(weight).splat(simd), strip(head));
            for block in 0..N {
                least[block] = L::relax(least[block], other[block].load(simd), weight);
            }
        }
        least
    }

    /// Sweeps to and fro until no row improves within its bound, or `budget` is spent. Returns the
    /// work, in arcs looked at and blocks added.
    #[inline(always)]
    pub(super) fn settle<S: Simd>(
        &mut self,
        simd: S,
        arcs: LocalArcs,
        state: &mut Settling,
        budget: usize,
    ) -> usize {
        let Settling { bounds, changed_at, seen_at } = state;
        let len = bounds.len();
        seen_at.splice(.., std::iter::repeat_n(0, len));
        let (changed_at, seen_at) = (&mut changed_at[..], &mut seen_at[..]);
        let (mut clock, mut work, mut ascending) = (1, 0, true);
        loop {
            let started = clock;
            for step in 0..len {
                let tail = if ascending { step } else { len - 1 - step };
                let (seen, mut improved) = (std::mem::replace(&mut seen_at[tail], clock), false);
                let (heads, weights) = arcs.lists(tail as LocalId);
                for (heads, weights) in heads.chunks(Due::MOST).zip(weights.chunks(Due::MOST)) {
                    let is_due = |head: &LocalId| u64::from(changed_at[usize::from(*head)] > seen);
                    let bits = heads.iter().rfold(0, |bits, head| 2 * bits + is_due(head));
                    if bits != 0 {
                        let due = Due { bits, heads, weights };
                        improved |= self.pull(simd, tail as LocalId, due, bounds[tail]);
                        work += bits.count_ones() as usize * self.stride;
                    }
                }
                if improved {
                    clock += 1;
                    changed_at[tail] = clock;
                }
            }
            (work, ascending) = (work + arcs.heads.len() + len, !ascending);
            if clock == started || work > budget {
                return work;
            }
        }
    }

    /// Improves the row of `tail` over `arcs`, and tells whether it did within `bound`.
    #[inline(always)]
    fn pull<S: Simd>(&mut self, simd: S, tail: LocalId, arcs: Due, bound: u64) -> bool {
        let mut improved = false;
        for first in (0..self.stride).step_by(STRIP) {
            improved |= match self.stride - first {
                1 => self.pull_strip::<S, 1>(simd, tail, first, arcs, bound),
                2 => self.pull_strip::<S, 2>(simd, tail, first, arcs, bound),
                3 => self.pull_strip::<S, 3>(simd, tail, first, arcs, bound),
                _ => self.pull_strip::<S, STRIP>(simd, tail, first, arcs, bound),
            };
        }
        improved
    }

    #[inline(always)]
    fn pull_strip<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        tail: LocalId,
        first: usize,
        arcs: Due,
        bound: u64,
    ) -> bool {
        let least = self.least::<S, N>(simd, tail, first, arcs);
        let (bound, mut improved) = (self.lane(bound).splat(simd), false);
        let own = &mut self.blocks[usize::from(tail) * self.stride + first..][..N];
        for block in 0..N {
            improved |= L::improves(least[block], own[block].load(simd), bound);
            own[block].store(least[block]);
        }
        improved
    }
}
