//! A distance for each vertex of a part, in whole numbers of 32 bits or in floats.

use std::ops::{Add, Range};

use fearless_simd::{SimdElement, f64x8, i32x16, prelude::*};
use knear_graph::Weight;

use crate::tuned::prefetch::prefetch;

/// A bit for each lane.
pub(super) type Lanes = u64;

/// The most vertices in a part.
pub(super) const LANES: usize = Lanes::BITS as usize;

/// A distance, or a count that sits beside one.
pub(in crate::live) trait Lane:
    SimdElement + PartialOrd + Add<Output = Self>
{
    /// One cache line of lanes.
    type Vector<S: Simd>: SimdBase<S, Element = Self>;

    const ZERO: Self;
    const ONE: Self;

    /// Farther than every path, and safe to add to itself.
    const FAR: Self;

    /// Weights up to this are held exactly, and are nearer than [`Lane::FAR`].
    fn room<W: Weight>() -> f64;

    /// The lane for a weight, which is cut off at [`Lane::room`].
    fn of<W: Weight>(weight: W) -> Self;

    /// The key of the weight that it stands for.
    fn to_key<W: Weight>(self) -> u64;

    /// A number that grows with it.
    fn order(self) -> u64;

    fn to_count(self) -> usize;
}

impl Lane for i32 {
    type Vector<S: Simd> = i32x16<S>;

    const ZERO: Self = 0;
    const ONE: Self = 1;
    const FAR: Self = Self::MAX / 2;

    fn room<W: Weight>() -> f64 {
        if W::IS_WHOLE { (Self::FAR - 1).into() } else { f64::NEG_INFINITY }
    }

    #[inline(always)]
    fn of<W: Weight>(weight: W) -> Self {
        weight.to_key().min(Self::FAR as u64 - 1) as Self
    }

    #[inline(always)]
    fn to_key<W: Weight>(self) -> u64 {
        self as u64
    }

    #[inline(always)]
    fn order(self) -> u64 {
        self as u64
    }

    #[inline(always)]
    fn to_count(self) -> usize {
        self as usize
    }
}

impl Lane for f64 {
    type Vector<S: Simd> = f64x8<S>;

    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const FAR: Self = Self::INFINITY;

    fn room<W: Weight>() -> f64 {
        if W::IS_WHOLE { (1u64 << 52) as f64 } else { f64::MAX / 4.0 }
    }

    #[inline(always)]
    fn of<W: Weight>(weight: W) -> Self {
        weight.to_f64().min(Self::room::<W>())
    }

    #[inline(always)]
    fn to_key<W: Weight>(self) -> u64 {
        if W::IS_WHOLE { self as u64 } else { self.to_bits() }
    }

    #[inline(always)]
    fn order(self) -> u64 {
        self.to_bits()
    }

    #[inline(always)]
    fn to_count(self) -> usize {
        self as usize
    }
}

#[inline(always)]
pub(super) fn lesser<L: Lane>(a: L, b: L) -> L {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn greater<L: Lane>(a: L, b: L) -> L {
    if a > b { a } else { b }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Column<L>(pub(super) [L; LANES]);

impl<L: Lane> Column<L> {
    /// How many lanes a vector has.
    const STEP: usize = 64 / size_of::<L>();

    pub(super) const FAR: Self = Self([L::FAR; LANES]);

    /// The numbers of its vectors.
    pub(super) const VECTORS: Range<usize> = 0..LANES / Self::STEP;

    /// The numbers of those that have any of these `lanes`.
    #[inline(always)]
    pub(super) fn vectors_with(lanes: Lanes) -> impl Iterator<Item = usize> {
        let has_any = |at| lanes >> (at * Self::STEP) & ((1 << Self::STEP) - 1) != 0;
        each(Self::VECTORS.fold(0, |vectors, at| vectors | Lanes::from(has_any(at)) << at))
    }

    /// Asks for one vector.
    #[inline(always)]
    pub(super) fn prefetch(&self, at: usize) {
        prefetch(&self.0, at * Self::STEP);
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S, at: usize) -> L::Vector<S> {
        SimdBase::from_slice(simd, &self.0[at * Self::STEP..][..Self::STEP])
    }

    #[inline(always)]
    pub(super) fn store<S: Simd>(&mut self, at: usize, vector: L::Vector<S>) {
        vector.store_slice(&mut self.0[at * Self::STEP..][..Self::STEP]);
    }

    /// The lanes of a `mask` of vector `at`.
    #[inline(always)]
    fn lanes<S: Simd>(at: usize, mask: impl SimdMask<S>) -> Lanes {
        (mask.to_bitmask() as Lanes) << (at * Self::STEP)
    }

    /// Lowers each lane to `distance` and the way on from there, where that is less.
    #[inline(always)]
    pub(super) fn lower<S: Simd>(&mut self, simd: S, distance: L, ways: &Self) {
        for at in Self::VECTORS {
            self.store(at, self.load(simd, at).min(ways.load(simd, at) + distance));
        }
    }

    /// The lanes in which it is less than the `other`.
    #[inline(always)]
    pub(super) fn below<S: Simd>(&self, simd: S, other: &Self) -> Lanes {
        let mut lanes = 0;
        for at in Self::VECTORS {
            lanes |= Self::lanes(at, self.load(simd, at).simd_lt(other.load(simd, at)));
        }
        lanes
    }

    /// Those of the lanes `among` in which it equals the `other`.
    #[inline(always)]
    pub(super) fn equal<S: Simd>(&self, simd: S, other: &Self, among: Lanes) -> Lanes {
        let mut lanes = 0;
        for at in Self::vectors_with(among) {
            lanes |= Self::lanes(at, self.load(simd, at).simd_eq(other.load(simd, at)));
        }
        lanes & among
    }
}

/// The numbers of these lanes, in order.
#[inline(always)]
pub(super) fn each(mut lanes: Lanes) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (lanes != 0).then(|| lanes.trailing_zeros() as usize);
        lanes &= lanes.wrapping_sub(1);
        lane
    })
}
