//! Removing a terminal frees the last slot of each row that lists it, and refills that.
//!
//! Why it is exact: the entry that moves up into a row is an entrance at its vertex, or is in the
//! new row of a successor. Each freed slot holds the best such entry so far, and a search passes
//! better ones on.

use knear_graph::{Vertex, Weight};

use super::change::{Change, Last, USUAL_REGION, extend};
use super::refilling::best_absent;
use crate::live::frontier::push_if;
use crate::rows::{NO_DISTANCE, NO_NEIGHBOR, SlotsMut};
use crate::tuned::merge::Kernel;

/// How many rows ahead memory is asked for.
const LOOK_AHEAD: usize = 12;

impl<W: Weight> Change<'_, W> {
    /// Takes terminal `number`, which had these `entrances`, out of all rows.
    #[inline(always)]
    pub(super) fn remove(mut self, number: u32, entrances: &[(Vertex, W)]) {
        let mut region = Vec::with_capacity(USUAL_REGION);
        self.vacate_region(number, entrances.iter().map(|&(vertex, _)| vertex), &mut region);
        // Where floats nearly tie for a last rank, rounding can cut a row off from the others.
        if region.len() < std::mem::take(&mut self.listings[number as usize]) as usize {
            debug_assert!(!W::IS_WHOLE);
            self.vacate_region(number, 0..self.lasts.len() as Vertex, &mut region);
        }
        fearless_simd::dispatch!(Kernel::fastest().level(), simd => {
            for &vertex in &region {
                self.set_last(vertex, best_absent(simd, &self, vertex));
                self.is_marked[vertex as usize] = true;
            }
        });
        let mut batch = region.clone();
        loop {
            batch.iter().for_each(|&vertex| self.pass_on(vertex));
            let (lasts, register) = (&*self.lasts, self.register);
            let label = |vertex: Vertex| lasts[vertex as usize].distance;
            let last_id = |vertex: Vertex| register.id(lasts[vertex as usize].number);
            if !self.frontier.next_batch(&mut batch, label, region.len(), last_id) {
                break;
            }
        }
        for vertex in region {
            self.is_marked[vertex as usize] = false;
            let Last { distance, number } = self.lasts[vertex as usize];
            if number != NO_NEIGHBOR {
                self.listings[number as usize] += 1;
                // A float may round to less than the entry before it.
                if !W::IS_WHOLE {
                    self.place(vertex, self.width - 1, number, distance);
                }
            }
        }
    }

    /// Takes the terminal out of the rows of `starts`, and of all that list it and lead to those.
    #[inline(always)]
    fn vacate_region(
        &mut self,
        number: u32,
        starts: impl Iterator<Item = Vertex>,
        region: &mut Vec<Vertex>,
    ) {
        let mut seen = Vec::with_capacity(USUAL_REGION);
        starts.for_each(|vertex| push_if(&mut seen, self.mark(vertex), vertex));
        // Three stages follow each other, so that memory has time to answer between them.
        let (mut asked, mut tried, mut spread) = (0, 0, region.len());
        while tried < seen.len() || spread < region.len() {
            let asking = seen.len().min(tried + LOOK_AHEAD);
            seen[asked..asking].iter().for_each(|&vertex| self.prefetch_vertex(vertex));
            asked = asking;
            if let Some(&vertex) = seen.get(tried) {
                tried += 1;
                if self.vacate(vertex, number) {
                    self.away.prefetch(vertex);
                    region.push(vertex);
                }
            }
            let is_due = spread + LOOK_AHEAD / 2 < region.len() || seen.len() < tried + LOOK_AHEAD;
            if is_due && spread < region.len() {
                for (head, _) in self.away.from(region[spread]) {
                    push_if(&mut seen, self.mark(head), head);
                }
                spread += 1;
            }
        }
        seen.into_iter().for_each(|vertex| self.is_marked[vertex as usize] = false);
    }

    /// Closes the gap where the row of `vertex` lists the terminal, if it does.
    #[inline(always)]
    fn vacate(&mut self, vertex: Vertex, number: u32) -> bool {
        let SlotsMut { neighbors, distances } = self.row_mut(vertex);
        if !lists(neighbors, number) {
            return false;
        }
        let (mut carried, mut distance, mut rank) = (NO_NEIGHBOR, NO_DISTANCE, neighbors.len());
        while carried != number {
            rank -= 1;
            carried = std::mem::replace(&mut neighbors[rank], carried);
            distance = std::mem::replace(&mut distances[rank], distance);
        }
        self.note_change(vertex, rank, number);
        true
    }

    /// Offers the last entry of `vertex` to its predecessors in the region.
    #[inline(always)]
    fn pass_on(&mut self, vertex: Vertex) {
        let Last { distance, number } = self.lasts[vertex as usize];
        if number == NO_NEIGHBOR {
            return;
        }
        for (head, weight) in self.away.from(vertex) {
            let (distance, last) = (extend(distance, weight), self.lasts[head as usize]);
            // Most arcs offer what is there already, so that takes no branch of its own.
            let bound = last.distance.saturating_add((number != last.number).into());
            if distance < bound
                && self.is_marked[head as usize]
                && (distance < last.distance || self.wins_tie(number, last.number))
                && (number == last.number || !lists(self.row(head).neighbors, number))
            {
                self.set_last(head, Last { distance, number });
                self.frontier.push_if(true, distance, head);
            }
        }
    }

    #[inline(always)]
    fn set_last(&mut self, vertex: Vertex, last: Last) {
        self.lasts[vertex as usize] = last;
        if last.number != NO_NEIGHBOR {
            let slot = (vertex as usize + 1) * self.width - 1;
            (self.neighbors[slot], self.distances[slot]) = (last.number, last.distance);
        }
    }
}

/// Whether `numbers` has this one. It compares four at a time, and takes no branch on those.
#[inline(always)]
fn lists(numbers: &[u32], number: u32) -> bool {
    let Some(&last) = numbers.last_chunk::<4>() else { return numbers.contains(&number) };
    let mut found = last.map(|other| -i32::from(other == number));
    for four in numbers.as_chunks::<4>().0 {
        found = std::array::from_fn(|at| found[at] | -i32::from(four[at] == number));
    }
    found != [0; 4]
}
