//! Passing distances from part to part, until each part has all that is listed next to it.

use fearless_simd::Simd;
use knear_graph::{Vertex, Weight};

use super::Dense;
use super::column::{Column, Lane, Lanes, each};
use super::visit::News;
use crate::live::frontier::push_if;
use crate::live::setting::Setting;
use crate::tuned::prefetch::{prefetch, prefetch_item};

/// Room for the news of a usual batch, and for its offers.
const BATCH: (usize, usize) = (256, 1024);

/// More news than this for each part that a change has reached is mostly repeated.
const USUAL_NEWS: usize = 4;

/// Room for the parts that one terminal is near.
const USUAL_HOLDERS: usize = 128;

/// A terminal's distance at the head of a crossing.
#[derive(Clone, Copy)]
struct Offer<L> {
    distance: L,
    number: u32,
    part: u32,
    ways: u32,
    /// That of the terminal in the part, once it is known.
    column: u32,
    head: u32,
}

impl<L: Lane> Dense<L> {
    /// Lets terminal `number` in at a vertex.
    #[inline(always)]
    pub(super) fn enter<S: Simd, W: Weight>(
        &mut self,
        simd: S,
        setting: &Setting<W>,
        number: u32,
        at: Vertex,
        offset: W,
    ) {
        let seat = self.atlas.seats[at as usize];
        let (part, ways) = (seat.part as usize, self.atlas.ways_from(&setting.away, seat));
        let column = self.column_for(simd, part, number);
        let mut new = self.parts.get(part).columns[column];
        new.lower(simd, L::of(offset), &ways);
        self.replace(simd, (part, column), &new);
    }

    /// Passes all news on. In a removal several terminals compete, so rows are kept tight, which
    /// stops those that lose.
    ///
    /// Each batch goes through its stages as a whole, so that memory has time to answer between them.
    #[inline(always)]
    pub(super) fn spread<S: Simd, W: Weight>(&mut self, simd: S, is_removal: bool) {
        let (mut batch, mut offers) = (Vec::with_capacity(BATCH.0), Vec::with_capacity(BATCH.1));
        loop {
            let key = |news: u32| self.news[news as usize].key;
            if !self.frontier.next_batch(&mut batch, key, USUAL_NEWS * self.touched.len(), |_| 0) {
                return self.news.clear();
            }
            offers.clear();
            for &news in &batch {
                self.gather_offers(simd, news as usize, is_removal, &mut offers);
            }
            for offer in &offers {
                self.parts.prefetch_head(offer.part as usize);
                prefetch(&self.visits, offer.part as usize);
            }
            for offer in &mut offers {
                offer.column = self.column_for(simd, offer.part as usize, offer.number) as u32;
                self.parts.prefetch_column(offer.part as usize, offer.column as usize);
            }
            self.keep_better(&mut offers);
            for offer in &offers {
                prefetch_item(&self.atlas.ways, offer.ways as usize);
            }
            for offers in offers.chunk_by(|a, b| (a.part == b.part) & (a.column == b.column)) {
                let (part, column) = (offers[0].part as usize, offers[0].column as usize);
                let mut new = self.parts.get(part).columns[column];
                for offer in offers {
                    new.lower(simd, offer.distance, &self.atlas.ways[offer.ways as usize]);
                }
                let lowered = self.replace(simd, (part, column), &new);
                let lanes = lowered & !self.visits[part].vacated;
                if is_removal && !W::IS_WHOLE && lanes != 0 {
                    self.strays.push((part, column, lanes));
                }
            }
        }
    }

    /// Queues a part to tell the next ones of these `lanes`.
    #[inline(always)]
    pub(super) fn pass_on(&mut self, part: usize, column: usize, lanes: Lanes, key: u64) {
        let lanes = lanes & self.atlas.outlets[part];
        if lanes == 0 {
            return;
        }
        let (latest, part, column) = (&mut self.visits[part].news, part as u32, column as u32);
        match self.news.get_mut(*latest as usize) {
            Some(news) if (news.part == part) & (news.column == column) & (news.lanes != 0) => {
                news.lanes |= lanes;
                self.frontier.push_if(key < news.key, key, *latest);
                news.key = key.min(news.key);
            }
            _ => {
                *latest = self.news.len() as u32;
                self.news.push(News { part, column, lanes, key });
                self.frontier.push_if(true, key, *latest);
            }
        }
    }

    #[inline(always)]
    pub(super) fn tighten<S: Simd>(&mut self, simd: S, part: usize) {
        let loose = std::mem::take(&mut self.visits[part].loose);
        if loose != 0 {
            *self.parts.last_mut(part) = self.parts.get(part).tightened(simd, loose, self.k);
        }
    }

    #[inline(always)]
    fn gather_offers<S: Simd>(
        &mut self,
        simd: S,
        news: usize,
        is_tight: bool,
        offers: &mut Vec<Offer<L>>,
    ) {
        let News { part, column, mut lanes, .. } = self.news[news];
        let (part, column) = (part as usize, column as usize);
        self.news[news].lanes = 0;
        if is_tight {
            self.tighten(simd, part);
            lanes &= self.parts.get(part).listed(simd, column);
        }
        let from = self.parts.get(part);
        let (number, distances) = (from.numbers[column], &from.columns[column].0);
        for crossing in self.atlas.crossings.of(part) {
            let tail = crossing.tail as usize % distances.len();
            let (part, ways, head) = (crossing.part, crossing.ways, crossing.head.into());
            let distance = distances[tail] + crossing.weight;
            let offer = Offer { distance, number, part, ways, column: 0, head };
            push_if(offers, lanes >> tail & 1 == 1, offer);
        }
    }

    /// Drops the offers that lower nothing, without a branch on that.
    #[inline(always)]
    fn keep_better(&self, offers: &mut Vec<Offer<L>>) {
        let mut kept = 0;
        for at in 0..offers.len() {
            let offer = offers[at];
            let column = self.parts.column(offer.part as usize, offer.column as usize);
            offers[kept] = offer;
            kept += usize::from(offer.distance < column.0[offer.head as usize]);
        }
        offers.truncate(kept);
    }

    #[inline(always)]
    fn column_for<S: Simd>(&mut self, simd: S, part: usize, number: u32) -> usize {
        if let Some(column) = self.parts.column_of(simd, part, number) {
            return column;
        }
        let holders = &mut self.holders[number as usize];
        if holders.len() == holders.capacity() {
            // A part whose column was tidied away may have come again.
            holders.sort_unstable();
            holders.dedup();
            holders.reserve(holders.len().max(USUAL_HOLDERS));
        }
        holders.push(part as u32);
        self.touch(part);
        self.parts.open(part, number)
    }

    /// Counts a part into this change.
    #[inline(always)]
    pub(super) fn touch(&mut self, part: usize) {
        let is_new = !std::mem::replace(&mut self.visits[part].is_touched, true);
        push_if(&mut self.touched, is_new, part as u32);
    }

    /// Stores a column that has come down. Returns the lanes in which it did and is listed.
    #[inline(always)]
    fn replace<S: Simd>(
        &mut self,
        simd: S,
        (part, column): (usize, usize),
        new: &Column<L>,
    ) -> Lanes {
        let own = self.parts.get(part);
        let lowered = new.below(simd, &own.columns[column]) & !own.last.below(simd, new);
        *self.parts.column_mut(part, column) = *new;
        if lowered == 0 {
            return 0;
        }
        let visit = &mut self.visits[part];
        let is_first = visit.lowered == 0;
        (visit.lowered, visit.loose) = (visit.lowered | lowered, visit.loose | lowered);
        if is_first {
            self.touch(part);
            self.atlas.prefetch(part);
        }
        // In this order each turn settles an outlet, which bounds the repeats.
        let outlets = each(lowered & self.atlas.outlets[part]);
        let nearest = outlets.fold(u64::MAX, |nearest, lane| nearest.min(new.0[lane].order()));
        self.pass_on(part, column, lowered, nearest);
        lowered
    }
}
