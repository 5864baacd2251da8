//! Which of its ways elimination took, so that tests can tell that the intended one did the work.

/// Counts of pockets and districts, each time that one was worked on, but where it says otherwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Paths {
    /// Those in lanes of 32 bits.
    pub narrow: usize,
    /// Those in lanes of 64 bits.
    pub wide: usize,
    /// Those with too many terminals for lanes.
    pub crowded: usize,
    /// Those with whole numbers too long for lanes.
    pub too_long: usize,
    /// The rows whose sort keys tied or saturated, and that were sorted by their distances.
    pub sorted_exactly: usize,
    /// The cores that were finished in lanes.
    pub dense_cores: usize,
}

impl std::iter::Sum for Paths {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |a, b| Self {
            narrow: a.narrow + b.narrow,
            wide: a.wide + b.wide,
            crowded: a.crowded + b.crowded,
            too_long: a.too_long + b.too_long,
            sorted_exactly: a.sorted_exactly + b.sorted_exactly,
            dense_cores: a.dense_cores + b.dense_cores,
        })
    }
}
