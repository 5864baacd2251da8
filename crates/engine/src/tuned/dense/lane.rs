//! The two kinds of lane, and the vector operations on each.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f64x8, mask32x16, prelude::*, u32x16};

/// One vector of lanes, of either kind, on a cache line of its own.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Block(pub(super) [u32; 16]);

impl Block {
    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> u32x16<S> {
        u32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub(super) fn store<S: Simd>(&mut self, vector: u32x16<S>) {
        vector.store_array(&mut self.0);
    }
}

/// The sort key of a lane that holds nothing within the limit.
pub(super) const UNUSED: u32 = u32::MAX;

/// The distance to one terminal. Vectors of either kind are passed as their bits.
///
/// A *sort key* has a lane's number in its low `bits`, under a number that grows with its distance.
pub(super) trait Lane: Pod + PartialOrd {
    /// Farther than every path, and safe to add to itself.
    const FAR: Self;

    /// The lane for a distance's key, or [`Lane::FAR`] or more for an infinite one.
    fn from_key(key: u64, is_whole: bool) -> Self;

    fn to_key(self, is_whole: bool) -> u64;

    fn splat<S: Simd>(self, simd: S) -> u32x16<S>;

    /// The lesser of `own` and `other + weight`.
    fn relax<S: Simd>(own: u32x16<S>, other: u32x16<S>, weight: u32x16<S>) -> u32x16<S>;

    /// Whether some lane of `new` is less than in `old`, and at most `bound`.
    fn improves<S: Simd>(new: u32x16<S>, old: u32x16<S>, bound: u32x16<S>) -> bool;

    /// The high parts of the sort keys for the sixteen lanes from `16 * group` on, or [`UNUSED`].
    fn sort_keys<S: Simd>(
        simd: S,
        row: &[Block],
        group: usize,
        limit: Self,
        bits: u32,
    ) -> u32x16<S>;

    /// Where a used `key` and the `next` one may be in the wrong order.
    fn is_doubtful<S: Simd>(key: u32x16<S>, next: u32x16<S>, bits: u32) -> mask32x16<S>;

    /// The distance behind the two parts of a sort key that is not doubtful.
    fn behind(high: u32, lane: usize, row: &[Self]) -> Self;
}

/// The greatest distance that a sort key tells. It stands for all greater ones too.
pub(super) const fn saturated(bits: u32) -> u32 {
    (UNUSED >> bits) - 1
}

/// Small whole numbers, which their sort keys hold exactly.
impl Lane for u32 {
    const FAR: Self = 1 << 30;

    #[inline(always)]
    fn from_key(key: u64, _: bool) -> Self {
        key.min(Self::FAR.into()) as u32
    }

    #[inline(always)]
    fn to_key(self, _: bool) -> u64 {
        self.into()
    }

    #[inline(always)]
    fn splat<S: Simd>(self, simd: S) -> u32x16<S> {
        u32x16::splat(simd, self)
    }

    #[inline(always)]
    fn relax<S: Simd>(own: u32x16<S>, other: u32x16<S>, weight: u32x16<S>) -> u32x16<S> {
        own.min(other + weight)
    }

    #[inline(always)]
    fn improves<S: Simd>(new: u32x16<S>, old: u32x16<S>, bound: u32x16<S>) -> bool {
        new.simd_lt(old.min(bound + 1)).any_true()
    }

    #[inline(always)]
    fn sort_keys<S: Simd>(
        simd: S,
        row: &[Block],
        group: usize,
        limit: u32,
        bits: u32,
    ) -> u32x16<S> {
        let lanes = row[group].load(simd);
        lanes.simd_le(limit).select(lanes.min(saturated(bits)) << bits, UNUSED.splat(simd))
    }

    #[inline(always)]
    fn is_doubtful<S: Simd>(key: u32x16<S>, _: u32x16<S>, bits: u32) -> mask32x16<S> {
        (key >> bits).simd_eq(saturated(bits))
    }

    #[inline(always)]
    fn behind(high: u32, _: usize, _: &[u32]) -> u32 {
        high
    }
}

/// Floats, and whole numbers below 2⁵³. They sort by their rounding to `f32`, which keeps their
/// order unless two round alike.
impl Lane for f64 {
    const FAR: Self = f64::INFINITY;

    #[inline(always)]
    fn from_key(key: u64, is_whole: bool) -> Self {
        if is_whole { key as i64 as f64 } else { f64::from_bits(key) }
    }

    #[inline(always)]
    fn to_key(self, is_whole: bool) -> u64 {
        if is_whole { self as i64 as u64 } else { self.to_bits() }
    }

    #[inline(always)]
    fn splat<S: Simd>(self, simd: S) -> u32x16<S> {
        f64x8::splat(simd, self).bitcast()
    }

    #[inline(always)]
    fn relax<S: Simd>(own: u32x16<S>, other: u32x16<S>, weight: u32x16<S>) -> u32x16<S> {
        floats(own).min(floats(other) + floats(weight)).bitcast()
    }

    #[inline(always)]
    fn improves<S: Simd>(new: u32x16<S>, old: u32x16<S>, bound: u32x16<S>) -> bool {
        (floats(new).simd_lt(floats(old)) & floats(new).simd_le(floats(bound))).any_true()
    }

    #[inline(always)]
    fn sort_keys<S: Simd>(
        simd: S,
        row: &[Block],
        group: usize,
        limit: f64,
        bits: u32,
    ) -> u32x16<S> {
        let low = floats(row[2 * group].load(simd));
        let high = match row.get(2 * group + 1) {
            Some(block) => floats(block.load(simd)),
            None => f64x8::splat(simd, Self::FAR),
        };
        // The sign makes room for one more bit of precision.
        let rounded = low.narrow(high).to_bits() >> (bits - 1) << bits;
        low.simd_le(limit).narrow(high.simd_le(limit)).select(rounded, UNUSED.splat(simd))
    }

    #[inline(always)]
    fn is_doubtful<S: Simd>(key: u32x16<S>, next: u32x16<S>, bits: u32) -> mask32x16<S> {
        (key >> bits).simd_eq(next >> bits) & key.simd_lt(UNUSED)
    }

    #[inline(always)]
    fn behind(_: u32, lane: usize, row: &[f64]) -> f64 {
        row[lane]
    }
}

#[inline(always)]
fn floats<S: Simd>(bits: u32x16<S>) -> f64x8<S> {
    bits.bitcast()
}
