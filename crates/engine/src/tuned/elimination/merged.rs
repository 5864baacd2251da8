//! The rows of one pocket by merging, which takes any number of terminals and any distance.

use fixedbitset::FixedBitSet;
use knear_graph::Weight;

use crate::Error;
use crate::problem::Problem;
use crate::rows::{Rows, Slots};
use crate::tuned::keys::infinite;
use crate::tuned::local::{LocalArcs, LocalId};
use crate::tuned::merge::{Merger, Source};
use crate::tuned::row_list::RowList;

const NO_ROW: Slots = Slots { neighbors: &[], distances: &[] };

/// One thread's room for the rows of one pocket after another, by local id.
pub(super) struct MergedRows<W> {
    pub(super) rows: Rows,
    /// Other rows are empty, whatever their slots hold.
    written: FixedBitSet,
    pub(super) merger: Merger<W>,
}

impl<W: Weight> MergedRows<W> {
    pub(super) fn new(problem: &Problem<W>, most_vertices: usize) -> Result<Self, Error> {
        Ok(Self {
            rows: Rows::unwritten(most_vertices, problem.k)?,
            written: FixedBitSet::with_capacity(most_vertices),
            merger: Merger::for_problem(problem)?,
        })
    }

    pub(super) fn row(&self, local: LocalId) -> Slots<'_> {
        if self.written.contains(local.into()) { self.rows.row(local.into()) } else { NO_ROW }
    }

    /// Moves entrances up the order of elimination. Each member keeps those that it has when it goes.
    pub(super) fn ascend(&mut self, entrances: &[(LocalId, Slots)], links: LocalArcs) {
        self.written.clear();
        for &(local, row) in entrances {
            self.absorb(local, (row, 0));
        }
        let mut going = RowList::default();
        for tail in links.tails() {
            if !self.written.contains(tail.into()) {
                continue;
            }
            going.clear();
            going.push(tail.into(), self.rows.row(tail.into()).trimmed());
            let row = going.newest_first().next().map_or(NO_ROW, |(_, row)| row);
            for (head, weight) in links.from(tail).filter(|&(_, weight)| weight < infinite::<W>()) {
                self.absorb(head, (row, weight));
            }
        }
    }

    /// Merges one more row into that of `local`.
    #[inline(always)]
    fn absorb(&mut self, local: LocalId, source: Source) {
        let merged = if self.written.put(local.into()) {
            self.merger.merge((self.rows.row(local.into()), 0), std::iter::once(source))
        } else {
            self.merger.merge(source, std::iter::empty())
        };
        self.rows.row_mut(local.into()).assign(merged);
    }

    /// The rows that `ascend` left at the first `member_count` vertices.
    pub(super) fn kept(&self, member_count: usize) -> RowList {
        let members = self.written.ones().take_while(|&local| local < member_count);
        members.map(|local| (local as u32, self.rows.row(local as u32).trimmed())).collect()
    }

    /// Works out every row, from the `given` ones: those that were kept, and the boundary's.
    pub(super) fn descend<'a>(
        &mut self,
        given: impl Iterator<Item = (LocalId, Slots<'a>)>,
        links: LocalArcs,
    ) {
        self.written.clear();
        for (local, row) in given {
            self.written.insert(local.into());
            self.rows.row_mut(local.into()).assign(row);
        }
        for tail in links.tails().rev() {
            let rows = &self.rows;
            let mut sources =
                links.from(tail).map(|(head, weight)| (rows.row(head.into()), weight));
            let first = sources.next().unwrap_or((NO_ROW, 0));
            let merged = if self.written.put(tail.into()) {
                self.merger.merge(first, sources.chain([(rows.row(tail.into()), 0)]))
            } else {
                self.merger.merge(first, sources)
            };
            self.rows.row_mut(tail.into()).assign(merged);
        }
    }
}
