/// The work of one solve, from [`Solver::run_counted`](super::Solver::run_counted).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// How many times a search looked along an arc.
    pub relaxations: u64,
    /// The queue that orders the whole search; in `sampled`, those of all rounds.
    pub global: QueueCounts,
    /// The queues of single vertices, which `hashed` and `tree` have.
    pub local: QueueCounts,
    /// The rounds of `sampled`.
    pub rounds: u64,
}

/// Operations on queues of one kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct QueueCounts {
    /// Entries inserted.
    pub insertions: u64,
    /// Keys decreased.
    pub decreases: u64,
    /// Minimums extracted.
    pub extractions: u64,
    /// Entries thrown out because k others were better.
    pub evictions: u64,
    /// The most entries that one queue held. A vertex's tree also holds its settled sources.
    pub peak_len: usize,
}

impl Counts {
    fn add(&mut self, other: &Self) {
        self.relaxations += other.relaxations;
        self.global.add(&other.global);
        self.local.add(&other.local);
        self.rounds += other.rounds;
    }
}

impl QueueCounts {
    /// Counts an insertion that left the queue with `len` entries.
    pub(super) fn inserted(&mut self, len: usize) {
        self.insertions += 1;
        self.peak_len = self.peak_len.max(len);
    }

    fn add(&mut self, other: &Self) {
        self.insertions += other.insertions;
        self.decreases += other.decreases;
        self.extractions += other.extractions;
        self.evictions += other.evictions;
        self.peak_len = self.peak_len.max(other.peak_len);
    }
}

/// Where the engines report their work: to [`Counts`], or to `()`, which compiles to nothing.
pub(super) trait Meter: Default + Send {
    fn count(&mut self, update: impl FnOnce(&mut Counts));

    /// Adds in what another thread counted.
    fn absorb(&mut self, mut other: Self) {
        other.count(|theirs| self.count(|ours| ours.add(theirs)));
    }
}

impl Meter for () {
    #[inline]
    fn count(&mut self, _: impl FnOnce(&mut Counts)) {}
}

impl Meter for Counts {
    #[inline]
    fn count(&mut self, update: impl FnOnce(&mut Counts)) {
        update(self);
    }
}
