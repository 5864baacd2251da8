//! The four ways to run one query: plain or prepared, on 1 or 2 threads.

use anyhow::Result;
use knear_engine::{Prepared, Query};
use knear_tests::Judged;

use super::checked::{Timing, Work};

#[derive(Clone, Copy)]
pub(super) struct Way {
    pub(super) name: &'static str,
    pub(super) threads: usize,
    pub(super) prepared: bool,
}

pub(super) const WAYS: [Way; 4] = [
    Way { name: "1 thread", threads: 1, prepared: false },
    Way { name: "2 threads", threads: 2, prepared: false },
    Way { name: "prepared, 1 thread", threads: 1, prepared: true },
    Way { name: "prepared, 2 threads", threads: 2, prepared: true },
];

impl Way {
    pub(super) fn time<W: Judged>(
        self,
        work: &Work,
        query: Query<W>,
        prepared: &Prepared<W>,
    ) -> Result<Timing> {
        let query = query.threads(self.threads);
        work.time(|| {
            if self.prepared { query.run_prepared(prepared) } else { query.run(prepared.graph()) }
        })
    }
}
