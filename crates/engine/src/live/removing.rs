//! Removing a terminal frees the last slot of each row that lists it, and refills that.
//!
//! Why it is exact: the entry that moves up into a row is an entrance at its vertex, or is in the
//! new row of a successor. Each freed slot holds the best such entry so far, and a search passes
//! better ones on.

use knear_graph::{Graph, Vertex, Weight};

use super::frontier::push_if;
use super::state::{State, lists, prefetch_arcs};
use crate::rows::{NO_DISTANCE, NO_NEIGHBOR};
use crate::tuned::prefetch::{prefetch, prefetch_row};

impl<W: Weight> State<W> {
    /// Closes the terminal with this number, and takes it out of all rows.
    pub(super) fn remove(&mut self, number: u32) {
        let (away, entrances) = (self.away.clone(), self.register.close(number));
        self.vacate_region(&away, number, entrances.iter().map(|&(vertex, _)| vertex));
        // Where floats nearly tie for a last rank, rounding can cut a row off from the others.
        if self.listings[number as usize] > 0 {
            debug_assert!(!W::IS_WHOLE);
            self.vacate_region(&away, number, away.vertices());
        }
        let (mut region, mut batch) = (std::mem::take(&mut self.region), Vec::new());
        self.in_region.extend(region.iter().map(|&vertex| vertex as usize));
        self.refill(&region);
        region.iter().for_each(|&vertex| self.pass_on(&away, vertex));
        loop {
            let Self { frontier, farthest, rows, register, .. } = self;
            let last_id = |vertex| register.id(rows.row(vertex).neighbors[rows.width - 1]);
            if !frontier.next_batch(&mut batch, farthest, region.len(), last_id) {
                break;
            }
            batch.iter().for_each(|&vertex| self.pass_on(&away, vertex));
        }
        for vertex in region.drain(..) {
            self.in_region.remove(vertex as usize);
            let (number, distance) = self.last(vertex);
            if number != NO_NEIGHBOR {
                self.listings[number as usize] += 1;
                // A float may round to less than the entry before it.
                if !W::IS_WHOLE {
                    self.place(vertex, self.rows.width - 1, number, distance);
                }
            }
        }
        self.region = region;
    }

    /// Takes the terminal out of the rows of `starts`, and of all that list it and lead to those.
    fn vacate_region(
        &mut self,
        away: &Graph<W>,
        number: u32,
        starts: impl Iterator<Item = Vertex>,
    ) {
        let mut seen: Vec<_> = starts.filter(|&it| !self.in_region.put(it as usize)).collect();
        let mut tried = 0;
        while tried < seen.len() {
            let spread = self.region.len();
            for &vertex in &seen[tried..] {
                if lists(self.rows.row(vertex).neighbors, number) {
                    prefetch_arcs(away, vertex);
                    self.vacate(vertex, number);
                }
            }
            self.listings[number as usize] -= (self.region.len() - spread) as u32;
            tried = seen.len();
            for &vertex in &self.region[spread..] {
                for (head, _) in away.arcs_from(vertex) {
                    push_if(&mut seen, !self.in_region.put(head as usize), head);
                }
            }
            for &vertex in &seen[tried..] {
                prefetch_row(self.rows.row(vertex));
                prefetch(away.adjacency().0, vertex as usize);
            }
        }
        seen.into_iter().for_each(|vertex| self.in_region.remove(vertex as usize));
    }

    #[inline(always)]
    fn vacate(&mut self, vertex: Vertex, number: u32) {
        let row = self.rows.row_mut(vertex);
        let (mut carried, mut distance, mut rank) = (NO_NEIGHBOR, NO_DISTANCE, row.neighbors.len());
        while carried != number {
            rank -= 1;
            carried = std::mem::replace(&mut row.neighbors[rank], carried);
            distance = std::mem::replace(&mut row.distances[rank], distance);
        }
        self.note_change(vertex, rank, number);
        self.region.push(vertex);
    }

    /// Offers the last entry of `vertex` to its predecessors in the region.
    #[inline(always)]
    fn pass_on(&mut self, away: &Graph<W>, vertex: Vertex) {
        let (number, distance) = self.last(vertex);
        if number == NO_NEIGHBOR {
            return;
        }
        for (head, weight) in away.arcs_from(vertex) {
            let Some(sum) = self.extend(distance, weight) else { continue };
            let bound = self.farthest[head as usize];
            if (sum <= bound) & self.in_region.contains(head as usize)
                && (sum < bound || self.wins_tie(head, number))
                && !lists(&self.rows.row(head).neighbors[..self.rows.width - 1], number)
            {
                self.set_last(head, number, sum);
                self.frontier.push_if(true, sum, head);
            }
        }
    }

    #[inline(always)]
    fn last(&self, vertex: Vertex) -> (u32, u64) {
        (self.rows.row(vertex).neighbors[self.rows.width - 1], self.farthest[vertex as usize])
    }
}
