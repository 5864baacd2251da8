//! One turn of one district.

use knear_graph::Weight;

use super::district::District;
use crate::Error;
use crate::rows::{Rows, Slots};
use crate::tuned::choice::MOST_LANES;
use crate::tuned::dense::{Dense, Settling};
use crate::tuned::keys::infinite;
use crate::tuned::local::LocalId;
use crate::tuned::parts::Address;

/// The work of bringing one entry of a row into its lane, against that of adding a block.
const WORK_PER_ENTRY: usize = 2;

/// A district's rows. Times count shifts, from 1.
#[derive(Clone)]
pub(super) struct State {
    pub(super) rows: Rows,
    /// When each row last changed.
    changed_at: Vec<u32>,
    visited_at: u32,
}

impl State {
    pub(super) fn new(district: &District, all: &Rows) -> Result<Self, Error> {
        let mut rows = Rows::unwritten(district.members.len(), all.width)?;
        for (local, &vertex) in (0..).zip(&district.members) {
            rows.row_mut(local).assign(all.row(vertex));
        }
        Ok(Self { changed_at: vec![1; rows.count], rows, visited_at: 0 })
    }

    /// Whether it was never visited, or a row of its halo has changed since.
    pub(super) fn has_news(&self, district: &District, states: &[Self]) -> bool {
        self.visited_at == 0 || district.halo.iter().any(|&address| self.is_news(address, states))
    }

    fn is_news(&self, (other, local): Address, states: &[Self]) -> bool {
        states[other as usize].changed_at[usize::from(local)] >= self.visited_at
    }
}

pub(super) struct Visit<'a> {
    pub(super) district: &'a District,
    pub(super) own: &'a State,
    pub(super) states: &'a [State],
    pub(super) now: u32,
}

impl Visit<'_> {
    /// The district's next state and the work that it took, if it fits in lanes.
    pub(super) fn run<W: Weight>(
        &self,
        dense: &mut Dense,
        settling: &mut Settling,
        budget: usize,
    ) -> Option<(State, usize)> {
        let Self { district, own, .. } = *self;
        let members = (0..own.rows.count as u32).map(|local| own.rows.row(local));
        settling.bounds.splice(.., members.clone().map(Slots::farthest));
        settling.changed_at.clear();
        settling
            .changed_at
            .extend(members.clone().map(|row| u32::from(own.visited_at == 0 && row.used() > 0)));
        let mut given: Vec<_> = (0..).zip(members.map(Slots::trimmed)).collect();
        for (local, news) in (own.rows.count as LocalId..).zip(self.news::<W>(&settling.bounds)) {
            settling.changed_at.push(u32::from(!news.neighbors.is_empty()));
            given.extend(Some((local, news)).filter(|_| !news.neighbors.is_empty()));
        }
        let mut next = State { visited_at: self.now, ..own.clone() };
        if !settling.changed_at.contains(&1) {
            return Some((next, district.leaving.len()));
        }
        if !dense.load(settling.changed_at.len(), &given, district.span, MOST_LANES) {
            return None;
        }
        let work = dense.settle(district.arcs(), settling, budget);

        let improved = (0..).zip(&settling.changed_at).filter(|&(_, &time)| time > 1);
        let improved: Vec<LocalId> = improved.map(|(local, _)| local).collect();
        dense.sort_into(&improved, &mut next.rows);
        for &local in &improved {
            let (new, old) = (next.rows.row(local.into()), own.rows.row(local.into()));
            if new.iter().ne(old.iter()) {
                next.changed_at[usize::from(local)] = self.now;
            }
        }
        let entries = given.len() * own.rows.width + improved.len() * dense.lane_count();
        Some((next, work + WORK_PER_ENTRY * entries))
    }

    /// For each row of the halo that has changed, the entries that can enter a member's row.
    fn news<W: Weight>(&self, bounds: &[u64]) -> Vec<Slots<'_>> {
        let changed = |&(other, local): &Address| {
            let row = self.states[other as usize].rows.row(local.into());
            if self.own.is_news((other, local), self.states) { row.trimmed() } else { row.first(0) }
        };
        let mut rows: Vec<_> = self.district.halo.iter().map(changed).collect();
        let mut reach = vec![0; rows.len()];
        for &(position, tail, weight) in &self.district.leaving {
            let reach = &mut reach[usize::from(position)];
            *reach = slack::<W>(bounds[usize::from(tail)], weight).max(*reach);
        }
        for (row, reach) in rows.iter_mut().zip(reach) {
            *row = row.first(row.distances.iter().filter(|&&distance| distance < reach).count());
        }
        rows
    }
}

/// A key above every distance that is still within `bound` when it is `weight` farther.
#[inline(always)]
fn slack<W: Weight>(bound: u64, weight: u64) -> u64 {
    if W::IS_WHOLE {
        return bound.saturating_add(1).saturating_sub(weight);
    }
    let bound = f64::from_bits(bound.min(infinite::<W>() - 1)).next_up();
    (bound - f64::from_bits(weight)).max(0.0).to_bits() + 1
}
