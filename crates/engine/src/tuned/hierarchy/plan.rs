/// How hard a level tries.
pub(super) struct Plan {
    /// One pass over the cell for each, eliminating the vertices of up to that degree.
    pub(super) degree_limits: &'static [u8],
    /// Whether to look for needless arcs among the survivors, which pays where degrees are high.
    pub(super) prunes: bool,
}

pub(super) const FIRST_LEVEL: Plan =
    Plan { degree_limits: &[1, 2, 3, 3, 4, 4, 5, 6, 7, 8], prunes: false };
pub(super) const LATER_LEVELS: Plan =
    Plan { degree_limits: &[2, 4, 6, 8, 10, 12, 14, 16, 20], prunes: true };
