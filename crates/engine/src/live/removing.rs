//! Removing a terminal frees the last slot of each row that lists it, and refills that.
//!
//! Why it is exact: the entry that moves up into a row is an entrance at its vertex, or is in the
//! new row of a successor. Each freed slot holds the best such entry so far, and a search passes
//! better ones on, nearest first.

use std::cmp::Reverse;

use knear_graph::{Graph, Vertex, Weight};

use super::state::{State, prefetch_arcs};
use crate::rows::{NO_DISTANCE, NO_NEIGHBOR};
use crate::tuned::prefetch::prefetch_row;

impl<W: Weight> State<W> {
    /// Closes the terminal with this number, and takes it out of all rows.
    pub(super) fn remove(&mut self, number: u32) {
        for (vertex, _) in self.register.close(number) {
            self.vacate(vertex, number);
        }
        let away = self.away.clone();
        self.vacate_region(&away, number);
        let mut region = std::mem::take(&mut self.region);
        let mut listed_by = vec![Vertex::MAX; self.register.number_bound()];
        region.iter().for_each(|&vertex| self.refill(vertex, &mut listed_by));
        region.iter().for_each(|&vertex| self.pass_on(&away, vertex));
        while let Some(Reverse(entry)) = self.queue.pop() {
            let (distance, vertex) = ((entry >> 64) as u64, entry as Vertex);
            if distance == self.farthest[vertex as usize] {
                self.pass_on(&away, vertex);
            }
        }
        for vertex in region.drain(..) {
            self.in_region.remove(vertex as usize);
            let (number, distance) = self.last(vertex);
            if number != NO_NEIGHBOR {
                self.listings[number as usize] += 1;
                // A float may round to less than the entry before it.
                self.place(vertex, self.rows.width - 1, number, distance);
            }
        }
        self.region = region;
    }

    /// Spreads from the rows that are vacated to all others that list the terminal.
    fn vacate_region(&mut self, away: &Graph<W>, number: u32) {
        let mut next = 0;
        while let Some(&vertex) = self.region.get(next) {
            away.arcs_from(vertex).for_each(|(head, _)| self.vacate(head, number));
            next += 1;
        }
        // Where floats nearly tie for a last rank, rounding can cut a row off from the region.
        if self.listings[number as usize] > 0 {
            debug_assert!(!W::IS_WHOLE);
            away.vertices().for_each(|vertex| self.vacate(vertex, number));
        }
    }

    /// Takes the terminal out of the row of `vertex`, if it is there.
    #[inline(always)]
    fn vacate(&mut self, vertex: Vertex, number: u32) {
        if self.in_region.contains(vertex as usize) {
            return;
        }
        let row = self.rows.row(vertex);
        if let Some(rank) = row.neighbors.iter().position(|&listed| listed == number) {
            prefetch_row(row);
            prefetch_arcs(&self.away, vertex);
            self.note_change(vertex, rank);
            self.rows.row_mut(vertex).remove(rank);
            self.farthest[vertex as usize] = NO_DISTANCE;
            self.listings[number as usize] -= 1;
            self.in_region.insert(vertex as usize);
            self.region.push(vertex);
        }
    }

    /// Fills the last slot of `vertex` from its entrances and its successors' rows as they are.
    #[inline(always)]
    fn refill(&mut self, vertex: Vertex, listed_by: &mut [Vertex]) {
        for &number in self.rows.row(vertex).trimmed().neighbors {
            listed_by[number as usize] = vertex;
        }
        let is_absent = |number: u32| listed_by.get(number as usize) != Some(&vertex);
        let own = self.register.at(vertex).iter().filter(|&&(number, _)| is_absent(number));
        let own = own.filter_map(|&(number, offset)| Some((number, self.extend(0, offset)?)));
        let further = self.toward.arcs_from(vertex).filter_map(|(head, weight)| {
            let (number, rest) = self.rows.row(head).iter().find(|&(it, _)| is_absent(it))?;
            (number != NO_NEIGHBOR).then(|| Some((number, self.extend(rest, weight)?)))?
        });
        let best =
            own.chain(further).min_by_key(|&(it, distance)| (distance, self.register.id(it)));
        if let Some((number, distance)) = best {
            self.set_last(vertex, number, distance);
        }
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
            if (sum < bound || (sum == bound && self.wins_tie(head, number)))
                && self.in_region.contains(head as usize)
                && !self.rows.row(head).neighbors[..self.rows.width - 1].contains(&number)
            {
                self.set_last(head, number, sum);
                let order = u128::from(sum) << 64 | u128::from(self.register.id(number)) << 32;
                self.queue.push(Reverse(order | u128::from(head)));
            }
        }
    }

    #[inline(always)]
    fn last(&self, vertex: Vertex) -> (u32, u64) {
        (self.rows.row(vertex).neighbors[self.rows.width - 1], self.farthest[vertex as usize])
    }

    #[inline(always)]
    fn set_last(&mut self, vertex: Vertex, number: u32, distance: u64) {
        self.rows.set(vertex, self.rows.width - 1, number, distance);
        self.farthest[vertex as usize] = distance;
    }
}
