//! The rows of one part: a column for each terminal nearby, and the distance at which each row ends.

use fearless_simd::prelude::*;

use super::column::{Column, LANES, Lane, Lanes};

/// Every distance is that of some path. One that is at most its lane of `last` is *listed*.
#[derive(Clone, Copy)]
pub(super) struct Part<'a, L> {
    /// The k-th least distance, or the limit if that is less.
    pub(super) last: &'a Column<L>,
    pub(super) columns: &'a [Column<L>],
    /// The terminal of each column.
    pub(super) numbers: &'a [u32],
}

impl<L: Lane> Part<'_, L> {
    #[inline(always)]
    pub(super) fn listed<S: Simd>(self, simd: S, column: usize) -> Lanes {
        !self.last.below(simd, &self.columns[column])
    }

    /// In each lane, how many columns come before the `own` one of terminal `number`, in order of
    /// (distance, id). That column need not be among them.
    #[inline(always)]
    pub(super) fn ranks<S: Simd>(
        self,
        simd: S,
        own: &Column<L>,
        number: u32,
        ids: &[u32],
    ) -> Column<L> {
        let mut ranks = Column([L::ZERO; LANES]);
        for (other, &other_number) in self.columns.iter().zip(self.numbers) {
            let wins_ties = ids[other_number as usize] < ids[number as usize];
            for at in Column::<L>::VECTORS {
                let (other, own) = (other.load(simd, at), own.load(simd, at));
                let is_before = if wins_ties { other.simd_le(own) } else { other.simd_lt(own) };
                ranks.store(at, counting::<S, L>(ranks.load(simd, at), is_before));
            }
        }
        ranks
    }

    /// What `last` should be after columns have come down in these `lanes`.
    #[inline(always)]
    pub(super) fn tightened<S: Simd>(self, simd: S, lanes: Lanes, k: L) -> Column<L> {
        let (mut tightened, zero) = (*self.last, splat(simd, L::ZERO));
        for at in Column::<L>::vectors_with(lanes) {
            let mut last = self.last.load(simd, at);
            loop {
                let (mut nearer, mut greatest) = (zero, zero);
                for column in self.columns {
                    let distance = column.load(simd, at);
                    let is_nearer = distance.simd_lt(last);
                    nearer = counting::<S, L>(nearer, is_nearer);
                    greatest = greatest.max(is_nearer.select(distance, zero));
                }
                last = nearer.simd_lt(k).select(last, greatest);
                if !nearer.simd_gt(k).any_true() {
                    break;
                }
            }
            tightened.store(at, last);
        }
        tightened
    }

    /// What `last` should be after one column has gone, which was listed in these `lanes`.
    #[inline(always)]
    pub(super) fn loosened<S: Simd>(self, simd: S, lanes: Lanes, k: L, limit: L) -> Column<L> {
        let (mut loosened, limit) = (*self.last, splat(simd, limit));
        for at in Column::<L>::vectors_with(lanes) {
            let (last, mut listed, mut next) =
                (self.last.load(simd, at), splat(simd, L::ZERO), limit);
            for column in self.columns {
                let distance = column.load(simd, at);
                let is_listed = distance.simd_le(last);
                listed = counting::<S, L>(listed, is_listed);
                next = next.min(is_listed.select(limit, distance));
            }
            loosened.store(at, listed.simd_lt(k).select(next, last));
        }
        loosened
    }
}

type Mask<S, L> = <<L as Lane>::Vector<S> as SimdBase<S>>::Mask;

#[inline(always)]
fn splat<S: Simd, L: Lane>(simd: S, value: L) -> L::Vector<S> {
    SimdBase::splat(simd, value)
}

/// The `counts`, with one more where that `is_due`.
#[inline(always)]
fn counting<S: Simd, L: Lane>(counts: L::Vector<S>, is_due: Mask<S, L>) -> L::Vector<S> {
    let simd = counts.token();
    counts + is_due.select(splat(simd, L::ONE), splat(simd, L::ZERO))
}
