//! Rows compose: a vertex's row is the k best distinct entries of its own entrances and of its
//! successors' rows, each moved out by the weight of the arc. This module computes that, with the
//! widest vectors that the processor has.

use knear_graph::Weight;

use super::keys::infinite;
use crate::Error;
use crate::problem::Problem;
use crate::rows::Slots;

mod kernel;
#[cfg(target_arch = "x86_64")]
mod rank;
#[cfg(target_arch = "x86_64")]
mod register_merger;
#[cfg(target_arch = "x86_64")]
pub(super) mod register_row;
mod source;
mod table;
#[cfg(test)]
mod tests;

pub use kernel::Kernel;
#[cfg(target_arch = "x86_64")]
use register_merger::RegisterMerger;
pub(super) use source::Source;
use table::TableMerger;

/// Merges rows by the best method for their width and this processor.
#[allow(clippy::large_enum_variant, reason = "there is one for each thread")]
pub(super) enum Merger<W> {
    Table(TableMerger<W>),
    #[cfg(target_arch = "x86_64")]
    Registers(RegisterMerger<W>),
}

impl<W: Weight> Merger<W> {
    pub(super) fn for_problem(problem: &Problem<W>) -> Result<Self, Error> {
        Self::new(problem.k, problem.terminal_count, problem.limit, Kernel::fastest())
    }

    pub(super) fn new(
        k: usize,
        terminal_count: usize,
        limit: W,
        kernel: Kernel,
    ) -> Result<Self, Error> {
        let limit = limit.to_key().min(infinite::<W>() - 1);
        #[cfg(target_arch = "x86_64")]
        if let Some(merger) = RegisterMerger::new(k, limit, kernel) {
            return Ok(Self::Registers(merger));
        }
        TableMerger::new(k, terminal_count, limit, kernel).map(Self::Table)
    }

    /// The k best distinct entries within the limit, in k slots. It is quickest where `first`
    /// supplies most of them.
    #[inline(always)]
    pub(super) fn merge<'a>(
        &mut self,
        first: Source<'a>,
        rest: impl Iterator<Item = Source<'a>>,
    ) -> Slots<'_> {
        match self {
            Self::Table(merger) => merger.merge(first, rest),
            #[cfg(target_arch = "x86_64")]
            Self::Registers(merger) => merger.merge(first, rest),
        }
    }
}
