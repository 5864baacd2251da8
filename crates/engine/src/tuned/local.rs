//! The vertices and arcs of a small region, under numbers of its own.

/// A vertex's number within a cell, a pocket or a district.
pub(super) type LocalId = u16;

/// The arcs that leave the first vertices of a region.
#[derive(Clone, Copy)]
pub(super) struct LocalArcs<'a> {
    pub(super) offsets: &'a [u32],
    pub(super) heads: &'a [LocalId],
    pub(super) weights: &'a [u64],
}

impl<'a> LocalArcs<'a> {
    #[inline(always)]
    pub(super) fn tails(self) -> std::ops::Range<LocalId> {
        0..(self.offsets.len() - 1) as LocalId
    }

    #[inline(always)]
    pub(super) fn from(self, tail: LocalId) -> impl Iterator<Item = (LocalId, u64)> + Clone + 'a {
        let (heads, weights) = self.lists(tail);
        heads.iter().copied().zip(weights.iter().copied())
    }

    /// The heads and the weights of the arcs that leave `tail`.
    #[inline(always)]
    pub(super) fn lists(self, tail: LocalId) -> (&'a [LocalId], &'a [u64]) {
        let tail = usize::from(tail);
        let span = self.offsets[tail] as usize..self.offsets[tail + 1] as usize;
        (&self.heads[span.clone()], &self.weights[span])
    }
}
