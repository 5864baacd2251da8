//! A row of lanes for each vertex of a region, and moving distances along arcs.

use std::marker::PhantomData;

use fearless_simd::{Simd, u32x16};
use fixedbitset::FixedBitSet;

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
    due: Vec<(LocalId, u64)>,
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
    pub(super) fn ascend<S: Simd>(&mut self, simd: S, links: LocalArcs, reached: &mut FixedBitSet) {
        let (blocks, stride) = (&mut *self.blocks, self.stride);
        for tail in links.tails() {
            if !reached.contains(tail.into()) {
                continue;
            }
            let (row, later) = blocks[usize::from(tail) * stride..].split_at_mut(stride);
            for (head, weight) in links.from(tail) {
                reached.insert(head.into());
                let weight = L::from_key(weight, self.is_whole).splat(simd);
                let to = &mut later[usize::from(head - tail - 1) * stride..][..stride];
                for (own, other) in to.iter_mut().zip(&*row) {
                    own.store(L::relax(own.load(simd), other.load(simd), weight));
                }
            }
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
        let Settling { bounds, changed_at, seen_at, due } = state;
        let len = bounds.len();
        seen_at.splice(.., std::iter::repeat_n(0, len));
        due.resize(changed_at.len(), (0, 0));
        let (changed_at, seen_at, due) = (&mut changed_at[..], &mut seen_at[..], &mut due[..]);
        let (mut clock, mut work, mut ascending) = (1, 0, true);
        loop {
            let started = clock;
            for step in 0..len {
                let tail = if ascending { step } else { len - 1 - step };
                let (seen, mut count) = (std::mem::replace(&mut seen_at[tail], clock), 0);
                for (head, weight) in arcs.from(tail as LocalId) {
                    due[count] = (head, weight);
                    count += usize::from(changed_at[usize::from(head)] > seen);
                }
                if count > 0 && self.pull(simd, tail as LocalId, &due[..count], bounds[tail]) {
                    clock += 1;
                    changed_at[tail] = clock;
                }
                work += count * self.stride;
            }
            (work, ascending) = (work + arcs.heads.len() + len, !ascending);
            if clock == started || work > budget {
                return work;
            }
        }
    }

    /// Improves the row of `tail` over `arcs`, and tells whether it did within `bound`.
    #[inline(always)]
    fn pull<S: Simd>(
        &mut self,
        simd: S,
        tail: LocalId,
        arcs: &[(LocalId, u64)],
        bound: u64,
    ) -> bool {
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
        arcs: &[(LocalId, u64)],
        bound: u64,
    ) -> bool {
        let least = self.least::<S, N>(simd, tail, first, arcs.iter().copied());
        let (bound, mut improved) = (self.lane(bound).splat(simd), false);
        let own = &mut self.blocks[usize::from(tail) * self.stride + first..][..N];
        for block in 0..N {
            improved |= L::improves(least[block], own[block].load(simd), bound);
            own[block].store(least[block]);
        }
        improved
    }
}
