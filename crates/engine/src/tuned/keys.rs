//! Distances as `u64` keys, which order the same way for whole numbers and floats.

use knear_graph::Weight;

/// The key of a missing arc. Any two keys up to it add without wrapping.
#[inline(always)]
pub(super) const fn infinite<W: Weight>() -> u64 {
    if W::IS_WHOLE { 1 << 61 } else { f64::INFINITY.to_bits() }
}

/// The sum of two keys that are at most [`infinite`].
#[inline(always)]
pub(super) fn add<W: Weight>(a: u64, b: u64) -> u64 {
    if W::IS_WHOLE { a + b } else { (f64::from_bits(a) + f64::from_bits(b)).to_bits() }
}

/// Whether any path made of these lengths, each used once, stays well below [`infinite`].
pub(super) fn have_headroom<W: Weight>(lengths: impl Iterator<Item = W>) -> bool {
    if W::IS_WHOLE {
        lengths.map(|length| u128::from(length.to_key())).sum::<u128>() < 1 << 59
    } else {
        // There are fewer than 2^34 of them.
        lengths.map(W::to_key).max().unwrap_or(0) < 1e290f64.to_bits()
    }
}

/// A distance and an id as one number that orders by both.
#[inline(always)]
pub(crate) fn pack(distance: u64, id: u32) -> u128 {
    u128::from(distance) << 64 | u128::from(id)
}

/// The distance and id that were packed.
#[inline(always)]
pub(crate) fn unpack(entry: u128) -> (u64, u32) {
    ((entry >> 64) as u64, entry as u32)
}
