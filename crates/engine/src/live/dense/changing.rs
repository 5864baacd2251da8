//! Adding and removing one terminal.

use fearless_simd::Simd;
use knear_graph::Weight;

use super::column::{Column, LANES, Lane, Lanes, each};
use super::{Dense, Listing};
use crate::live::changed::Changed;
use crate::live::setting::Setting;
use crate::problem::Entrance;
use crate::tuned::merge::Kernel;

/// How many parts ahead memory is asked for.
const LOOK_AHEAD: usize = 2;

impl<L: Lane> Dense<L> {
    /// Brings terminal `number` into the rows, by way of its new `entrances`.
    pub(in crate::live) fn add<W: Weight>(
        &mut self,
        setting: &Setting<W>,
        number: u32,
        entrances: &[Entrance<W>],
        changed: &mut Changed,
    ) {
        self.holders.resize(setting.register.number_bound(), Vec::new());
        fearless_simd::dispatch!(Kernel::fastest().level(), simd => {
            for entrance in entrances {
                self.enter(simd, setting, number, entrance.vertex, entrance.offset);
            }
            self.spread::<_, W>(simd, false);
            let is_lowered = |part: &u32| self.visits[*part as usize].lowered != 0;
            let lowered: Vec<_> = self.touched.iter().copied().filter(is_lowered).collect();
            for (at, &part) in lowered.iter().enumerate() {
                if let Some(&next) = lowered.get(at + LOOK_AHEAD) {
                    self.parts.prefetch(next as usize, self.visits[next as usize].lowered);
                }
                let (part, lanes) = (part as usize, self.visits[part as usize].lowered);
                let column = self.parts.column_of(simd, part, number).expect("it was lowered");
                let own = self.parts.column(part, column);
                let ties = own.equal(simd, self.parts.get(part).last, lanes);
                let lost = self.outranked(simd, setting, part, (own, number), ties);
                self.note(part, lanes & !lost, changed);
                self.tighten(simd, part);
            }
            self.settle(simd, setting);
        })
    }

    /// Takes terminal `number` out of all rows.
    pub(in crate::live) fn remove<W: Weight>(
        &mut self,
        setting: &Setting<W>,
        number: u32,
        changed: &mut Changed,
    ) {
        let holders = std::mem::take(&mut self.holders[number as usize]);
        fearless_simd::dispatch!(Kernel::fastest().level(), simd => {
            let listings = self.listings(simd, number, holders);
            for (at, &listing @ (part, ..)) in listings.iter().enumerate() {
                if let Some(&(next, _, lanes)) = listings.get(at + LOOK_AHEAD) {
                    self.parts.prefetch(next, lanes);
                    self.atlas.prefetch(next);
                }
                self.vacate(simd, setting, listing);
                self.note(part, self.visits[part].vacated, changed);
            }
            self.spread::<_, W>(simd, true);
            while let Some((part, column, lanes)) = self.strays.pop() {
                let own = (self.parts.column(part, column), self.parts.get(part).numbers[column]);
                self.note(part, lanes & !self.outranked(simd, setting, part, own, lanes), changed);
            }
            self.settle(simd, setting);
        })
    }

    /// Wherever a terminal is listed. Its other columns are dropped.
    #[inline(always)]
    fn listings<S: Simd>(&mut self, simd: S, number: u32, holders: Vec<u32>) -> Vec<Listing> {
        holders.iter().for_each(|&part| self.parts.prefetch_head(part as usize));
        let mut listings = Vec::with_capacity(holders.len());
        for part in holders.into_iter().map(|part| part as usize) {
            // A part may be named twice.
            if let Some(column) = self.parts.column_of(simd, part, number)
                && !self.visits[part].is_touched
            {
                self.touch(part);
                self.parts.prefetch_column(part, column);
                listings.push((part, column, 0));
            }
        }
        for (part, column, lanes) in &mut listings {
            *lanes = self.parts.get(*part).listed(simd, *column);
            if *lanes == 0 {
                self.parts.close(*part, *column);
            }
        }
        listings.retain(|&(.., lanes)| lanes != 0);
        listings
    }

    /// Drops a column that is listed, and makes news of what moves up in its place.
    #[inline(always)]
    fn vacate<S: Simd, W: Weight>(
        &mut self,
        simd: S,
        setting: &Setting<W>,
        (part, column, listed): Listing,
    ) {
        let before = self.parts.get(part);
        let (own, number) = (before.columns[column], before.numbers[column]);
        let at_last = own.equal(simd, before.last, listed);
        self.parts.close(part, column);
        let after = self.parts.get(part);
        let last = after.loosened(simd, listed, self.k, self.limit);
        let moved = after.last.below(simd, &last);
        let lost = self.outranked(simd, setting, part, (&own, number), at_last & !moved);
        self.visits[part].vacated = listed & !lost;
        *self.parts.last_mut(part) = last;
        let heard = moved & self.atlas.outlets[part];
        for column in 0..self.parts.get(part).columns.len() {
            let is_last = self.parts.column(part, column).equal(simd, &last, heard);
            self.pass_on(part, column, is_last, 0);
        }
    }

    /// Ends a change.
    #[inline(always)]
    fn settle<S: Simd, W: Weight>(&mut self, simd: S, setting: &Setting<W>) {
        while let Some(part) = self.touched.pop() {
            let part = part as usize;
            self.tighten(simd, part);
            let visit = &mut self.visits[part];
            (visit.is_touched, visit.lowered, visit.vacated) = (false, 0, 0);
            if self.parts.get(part).columns.len() > visit.tidy_len as usize {
                self.tidy(simd, setting, part);
            }
        }
    }

    /// Those of these `lanes` in which k others come before a terminal's `own` column.
    #[inline(always)]
    fn outranked<S: Simd, W: Weight>(
        &self,
        simd: S,
        setting: &Setting<W>,
        part: usize,
        (own, number): (&Column<L>, u32),
        lanes: Lanes,
    ) -> Lanes {
        if lanes == 0 {
            return 0;
        }
        let ranks = self.parts.get(part).ranks(simd, own, number, setting.register.ids());
        lanes & !ranks.below(simd, &Column([self.k; LANES]))
    }

    /// Marks the rows of these `lanes` as `changed`.
    #[inline(always)]
    fn note(&self, part: usize, lanes: Lanes, changed: &mut Changed) {
        let rows = &self.atlas.rows[part];
        each(lanes).for_each(|lane| changed.insert(rows[lane]));
    }
}
