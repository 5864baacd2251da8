//! Adding a terminal is a search from it that stops wherever it does not enter a row.
//!
//! Why it is exact: a row that lists a terminal has a successor on the way whose row does too.

use knear_graph::{Vertex, Weight};

use super::change::{Change, Last, USUAL_REGION, extend};
use crate::live::frontier::push_if;
use crate::problem::Entrance;
use crate::tuned::prefetch::prefetch;

/// About how far from a vertex the layout puts its neighbors.
const NEIGHBOR_GAP: usize = 12;

impl<W: Weight> Change<'_, W> {
    /// Brings terminal `number` into the rows, by way of its new `entrances`.
    #[inline(always)]
    pub(super) fn add(mut self, number: u32, entrances: &[Entrance<W>]) {
        let (may_be_listed, last) = (self.listings[number as usize] > 0, self.width - 1);
        let mut entered = 0;
        for vertex in self.search(number, entrances) {
            self.is_marked[vertex as usize] = false;
            let (row, distance) = (self.row(vertex), self.lasts[vertex as usize].distance);
            let listed = may_be_listed.then(|| row.neighbors.iter().position(|&it| it == number));
            let rank = match listed.flatten() {
                Some(rank) if row.distances[rank] <= distance => {
                    self.lasts[vertex as usize] = Last::of(row, self.limit);
                    continue;
                }
                Some(rank) => rank,
                None => {
                    if let Some(count) = self.listings.get_mut(row.neighbors[last] as usize) {
                        *count -= 1;
                    }
                    entered += 1;
                    last
                }
            };
            let rank = self.place(vertex, rank, number, distance);
            self.note_change(vertex, rank, number);
        }
        self.listings[number as usize] += entered;
    }

    /// Marks and lists the rows that the terminal enters. It takes their places in `lasts`, and so
    /// each bound is the search's tentative distance too.
    #[inline(always)]
    fn search(&mut self, number: u32, entrances: &[Entrance<W>]) -> Vec<Vertex> {
        for entrance in entrances {
            self.reach(entrance.vertex, number, extend(0, entrance.offset));
        }
        let (mut region, mut batch) = (Vec::with_capacity(USUAL_REGION), Vec::new());
        while self.frontier.next_batch(
            &mut batch,
            |vertex| self.lasts[vertex as usize].distance,
            region.len(),
            |_| 0,
        ) {
            for &vertex in &batch {
                self.away.prefetch(vertex);
                prefetch(self.lasts, vertex as usize + NEIGHBOR_GAP);
                prefetch(self.lasts, (vertex as usize).wrapping_sub(NEIGHBOR_GAP));
                push_if(&mut region, self.mark(vertex), vertex);
            }
            for &vertex in &batch {
                self.prefetch_vertex(vertex);
                let distance = self.lasts[vertex as usize].distance;
                for (head, weight) in self.away.from(vertex) {
                    self.reach(head, number, extend(distance, weight));
                }
            }
        }
        region
    }

    #[inline(always)]
    fn reach(&mut self, vertex: Vertex, number: u32, distance: u64) {
        let last = self.lasts[vertex as usize];
        let mut enters = distance < last.distance;
        if distance == last.distance {
            enters = self.wins_tie(number, last.number);
        }
        self.lasts[vertex as usize] = Last {
            distance: distance.min(last.distance),
            number: std::hint::select_unpredictable(enters, number, last.number),
        };
        self.frontier.push_if(enters, distance, vertex);
        self.away.prefetch_offset(vertex);
    }
}
