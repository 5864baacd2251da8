/// How hard a level tries.
pub(in crate::tuned) struct Plan {
    /// One pass over the cell for each, eliminating the vertices of up to that degree.
    pub(super) degree_limits: &'static [u8],
    /// The level is only tried where many vertices have at most this degree.
    pub(super) low_degree: usize,
    /// Whether to look for needless arcs among the survivors, which pays where degrees are high.
    pub(super) prunes: bool,
    /// The members that a pocket grows to, unless links hold more together. Fewer terminals matter
    /// in a small one, but it has more boundary for each member.
    pub(in crate::tuned) pocket_size: usize,
}

impl Plan {
    const FIRST: Self = Self {
        degree_limits: &[1, 2, 3, 3, 4, 4, 5, 6, 7, 8],
        low_degree: 6,
        prunes: false,
        pocket_size: 384,
    };
    const LATER: Self = Self {
        degree_limits: &[2, 4, 6, 8, 10, 12, 14, 16, 20],
        low_degree: 12,
        prunes: true,
        pocket_size: 128,
    };

    /// A first level that does most of the second's work too, in less time than the two.
    pub(in crate::tuned) const DEEP: Self = Self {
        degree_limits: &[1, 2, 3, 4, 5, 6, 8, 10, 13, 16],
        pocket_size: 1024,
        ..Self::FIRST
    };

    /// The plan of the level that has `depth` below it, where many queries will share it.
    pub(in crate::tuned) fn at(depth: usize) -> &'static Self {
        if depth == 0 { &Self::FIRST } else { &Self::LATER }
    }
}
