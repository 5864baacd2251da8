//! Adding a terminal is a search from it that stops wherever it does not enter a row.
//!
//! Why it is exact: a row that lists a terminal has a successor on the way whose row does too.

use knear_graph::{Vertex, Weight};

use super::frontier::push_if;
use super::state::{State, prefetch_arcs};
use crate::problem::Entrance;
use crate::tuned::prefetch::prefetch_row;

impl<W: Weight> State<W> {
    /// Opens the `entrances` of one terminal, which the register has entered.
    pub(super) fn add(&mut self, entrances: &[Entrance<W>]) {
        let number = self.register.number(entrances[0].terminal).expect("it is entered");
        self.register.open(number, entrances);
        self.listings.resize(self.register.number_bound(), 0);
        self.search(number, entrances);
        let (mut region, last) = (std::mem::take(&mut self.region), self.rows.width - 1);
        let may_be_listed = self.listings[number as usize] > 0;
        for vertex in region.drain(..) {
            self.in_region.remove(vertex as usize);
            let (row, distance) = (self.rows.row(vertex), self.farthest[vertex as usize]);
            let listed = may_be_listed.then(|| row.neighbors.iter().position(|&it| it == number));
            let rank = match listed.flatten() {
                Some(rank) if row.distances[rank] <= distance => {
                    self.farthest[vertex as usize] = row.farthest();
                    continue;
                }
                Some(rank) => rank,
                None => {
                    if let Some(count) = self.listings.get_mut(row.neighbors[last] as usize) {
                        *count -= 1;
                    }
                    self.listings[number as usize] += 1;
                    last
                }
            };
            let rank = self.place(vertex, rank, number, distance);
            self.note_change(vertex, rank, number);
        }
        self.region = region;
    }

    /// Finds the region of the rows that the terminal enters. Its distances take the place of their
    /// farthest ones, and so each bound is the search's tentative distance too.
    fn search(&mut self, number: u32, entrances: &[Entrance<W>]) {
        for entrance in entrances {
            if let Some(distance) = self.extend(0, entrance.offset) {
                self.reach(entrance.vertex, number, distance);
            }
        }
        let (away, mut batch) = (self.away.clone(), Vec::new());
        while self.frontier.next_batch(&mut batch, &self.farthest, self.region.len(), |_| 0) {
            for &vertex in &batch {
                prefetch_arcs(&away, vertex);
                push_if(&mut self.region, !self.in_region.put(vertex as usize), vertex);
            }
            for &vertex in &batch {
                prefetch_row(self.rows.row(vertex));
                let distance = self.farthest[vertex as usize];
                for (head, weight) in away.arcs_from(vertex) {
                    if let Some(sum) = self.extend(distance, weight) {
                        self.reach(head, number, sum);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn reach(&mut self, vertex: Vertex, number: u32, distance: u64) {
        let bound = self.farthest[vertex as usize];
        self.farthest[vertex as usize] = bound.min(distance);
        self.frontier.push_if(distance < bound, distance, vertex);
        if distance == bound
            && self.wins_tie(vertex, number)
            && !self.in_region.put(vertex as usize)
        {
            self.region.push(vertex);
            self.frontier.push_if(true, distance, vertex);
        }
    }
}
