//! Which of several copies of an object counts. Extracts of different days, merged, have such.

/// What a block's ids say about repeats, at the cost of a few comparisons each.
#[derive(Clone, Copy)]
pub(super) struct IdRange {
    count: usize,
    least: i64,
    greatest: i64,
    ascends: bool,
}

impl Default for IdRange {
    fn default() -> Self {
        Self { count: 0, least: i64::MAX, greatest: i64::MIN, ascends: true }
    }
}

impl IdRange {
    /// Adds an id, and returns how many came before it.
    #[inline]
    pub(super) fn push(&mut self, id: i64) -> usize {
        self.ascends &= id > self.greatest;
        self.least = self.least.min(id);
        self.greatest = self.greatest.max(id);
        self.count += 1;
        self.count - 1
    }
}

/// The blocks that may hold an id that comes twice, in order. A sorted file has none.
pub(super) fn may_repeat(ranges: &[IdRange]) -> Vec<usize> {
    let mut blocks: Vec<_> = (0..ranges.len()).filter(|&block| ranges[block].count > 0).collect();
    blocks.sort_by_key(|&block| ranges[block].least);
    let (mut suspects, mut reached) = (Vec::new(), None);
    for (at, &block) in blocks.iter().enumerate() {
        let IdRange { least, greatest, ascends, .. } = ranges[block];
        let meets_next = blocks.get(at + 1).is_some_and(|&next| ranges[next].least <= greatest);
        if !ascends || meets_next || reached >= Some(least) {
            suspects.push(block);
        }
        reached = reached.max(Some(greatest));
    }
    suspects.sort_unstable();
    suspects
}

/// One copy of an object. They order by id, and then as they stand in the file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Occurrence {
    pub(super) id: i64,
    pub(super) block: usize,
    pub(super) rank: usize,
    pub(super) version: i32,
}

/// Each block that has copies which do not count, with their ranks in order. The highest version
/// counts, and of equal ones the last. If a copy has no version, the last counts.
pub(super) fn superseded(mut occurrences: Vec<Occurrence>) -> Vec<(usize, Vec<usize>)> {
    // The stable sort merges the sorted runs that each extract brings.
    occurrences.sort();
    let mut losers = Vec::new();
    for copies in occurrences.chunk_by(|a, b| a.id == b.id) {
        let has_versions = copies.iter().all(|copy| copy.version > 0);
        let latest = copies.iter().max_by_key(|copy| has_versions.then_some(copy.version));
        let others = copies.iter().filter(|&copy| Some(copy) != latest);
        losers.extend(others.map(|copy| (copy.block, copy.rank)));
    }
    losers.sort_unstable();
    let by_block = losers.chunk_by(|a, b| a.0 == b.0);
    by_block.map(|losers| (losers[0].0, losers.iter().map(|&(_, rank)| rank).collect())).collect()
}
