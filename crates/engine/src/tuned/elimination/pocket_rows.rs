//! The rows of one pocket: in lanes where its terminals are few enough, or else by merging.

use knear_graph::Weight;
use smallvec::SmallVec;

use super::merged::MergedRows;
use crate::problem::Problem;
use crate::rows::{Rows, Slots};
use crate::tuned::choice;
use crate::tuned::dense::Dense;
use crate::tuned::hierarchy::{Hierarchy, Pocket};
use crate::tuned::local::LocalId;
use crate::tuned::merge::Kernel;
use crate::tuned::prefetch::{prefetch_all, prefetch_row};
use crate::tuned::row_list::RowList;
use crate::tuned::shared_rows::SharedRows;
use crate::{Direction, Error};

/// One thread's room for the rows of one pocket after another.
pub(super) struct PocketRows<W> {
    pub(super) dense: Dense,
    pub(super) merged: MergedRows<W>,
    most_lanes: usize,
    is_inbound: bool,
}

/// What a pocket's members have when they go.
pub(super) enum Kept {
    /// The entrances that they began with, which are quick to pass up again in lanes.
    Entrances(RowList),
    Merged(RowList),
}

impl<W: Weight> PocketRows<W> {
    pub(super) fn new(problem: &Problem<W>, hierarchy: &Hierarchy<W>) -> Result<Self, Error> {
        let pockets = hierarchy.levels.iter().flat_map(|level| &level.pockets);
        let most_vertices = pockets.map(Pocket::vertex_count).max().unwrap_or(0);
        Ok(Self {
            dense: Dense::new(problem.k, problem.terminal_count, problem.limit, Kernel::fastest())?,
            merged: MergedRows::new(problem, most_vertices)?,
            most_lanes: choice::most_lanes(problem.k),
            is_inbound: problem.direction == Direction::Inbound,
        })
    }

    /// Moves `entrances` up the pocket, and adds those that reach its boundary to `passed_on`.
    pub(super) fn ascend(
        &mut self,
        pocket: &Pocket,
        entrances: &[(LocalId, Slots)],
        passed_on: &mut RowList,
    ) -> Kept {
        if entrances.is_empty() {
            return Kept::Entrances(RowList::default());
        }
        let (links, member_count) = (pocket.links(!self.is_inbound), pocket.members.len());
        prefetch_all(links.offsets);
        prefetch_all(links.heads);
        let mut pass_on = |local: LocalId, row: Slots| {
            if row.used() > 0 {
                passed_on.push(pocket.boundary[usize::from(local) - member_count], row.trimmed());
            }
        };
        let boundary = member_count as LocalId..pocket.vertex_count() as LocalId;
        if !self.dense.load(pocket.vertex_count(), entrances, pocket.span, self.most_lanes) {
            self.merged.ascend(entrances, links);
            boundary.for_each(|local| pass_on(local, self.merged.row(local)));
            return Kept::Merged(self.merged.kept(member_count));
        }
        let is_reached = self.dense.ascend(entrances, links);
        let reached: SmallVec<[LocalId; 64]> =
            boundary.filter(|&local| is_reached[usize::from(local)]).collect();
        let rows = &mut self.merged.rows;
        self.dense.sort_into(&reached, rows);
        reached.into_iter().for_each(|local| pass_on(local, rows.row(local.into())));
        Kept::Entrances(entrances.iter().map(|&(local, row)| (local.into(), row)).collect())
    }

    /// Writes the members' rows, from what they kept and the rows of the level above.
    pub(super) fn descend(&mut self, pocket: &Pocket, kept: &Kept, above: &Rows, out: &SharedRows) {
        let (up, down) = (pocket.links(!self.is_inbound), pocket.links(self.is_inbound));
        pocket.boundary.iter().for_each(|&next| prefetch_row(above.row(next)));
        prefetch_all(down.offsets);
        prefetch_all(down.heads);
        prefetch_all(down.weights);
        let boundary = (pocket.members.len() as LocalId..).zip(&pocket.boundary);
        let boundary = boundary.map(|(local, &next)| (local, above.row(next)));
        let merged;
        let kept = match kept {
            Kept::Merged(kept) => kept,
            Kept::Entrances(entrances) => {
                let mut given: SmallVec<[_; 64]> = by_local(entrances).collect();
                let entrance_count = given.len();
                given.extend(boundary.clone().map(|(local, row)| (local, row.trimmed())));
                let entrances = &given[..entrance_count];
                if self.dense.load(pocket.vertex_count(), &given, pocket.span, self.most_lanes) {
                    if !entrances.is_empty() {
                        self.dense.ascend(entrances, up);
                    }
                    prefetch_all(&pocket.members);
                    prefetch_all(&pocket.locals);
                    self.dense.descend(down);
                    return self.dense.sort_out(&pocket.locals, &pocket.members, out);
                }
                self.merged.ascend(entrances, up);
                merged = self.merged.kept(pocket.members.len());
                &merged
            }
        };
        self.merged.descend(by_local(kept).chain(boundary), down);
        out.copy(&pocket.members, |member| self.merged.row(pocket.locals[member]));
    }
}

fn by_local(rows: &RowList) -> impl Iterator<Item = (LocalId, Slots<'_>)> {
    rows.newest_first().map(|(local, row)| (local as LocalId, row))
}
