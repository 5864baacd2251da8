//! The search for any terminals and weights.
//!
//! Terminals wait in the queue as vertices do, and leave it after all vertices at their distance.
//! So they leave in order of (distance, id), even when zero weights hide one behind a tie.

use std::{cmp::Reverse, collections::BinaryHeap};

use knear_graph::{Graph, Vertex, Weight, memory};

use super::entrance_index::EntranceIndex;
use super::interface::Search;
use crate::Error;
use crate::problem::Problem;
use crate::rows::{Rows, Slots};
use crate::tuned::keys::{add, pack, unpack};

const IS_TERMINAL: u128 = 1 << 32;
const WORK_PER_ARC: usize = 4;
const WORK_PER_PUSH: usize = 20;
const WORK_PER_POP: usize = 14;

pub(super) struct GeneralSearch<'a, W> {
    graph: &'a Graph<W>,
    entrances: &'a EntranceIndex<'a, W>,
    limit: u64,
    queue: BinaryHeap<Reverse<u128>>,
    /// The complement of each vertex's distance, so that zero means unseen.
    nearness: Vec<u64>,
    seen: Vec<Vertex>,
    is_listed: Vec<bool>,
    row: Rows,
}

impl<'a, W: Weight> GeneralSearch<'a, W> {
    pub(super) fn new(
        problem: &Problem<W>,
        graph: &'a Graph<W>,
        entrances: &'a EntranceIndex<'a, W>,
    ) -> Result<Self, Error> {
        Ok(Self {
            graph,
            entrances,
            limit: problem.limit.to_key(),
            queue: BinaryHeap::new(),
            nearness: memory::zeroed(graph.vertex_count())?,
            seen: Vec::new(),
            row: Rows::empty(1, problem.k)?,
            is_listed: memory::zeroed(problem.terminal_count)?,
        })
    }

    #[inline(always)]
    fn reach(&mut self, vertex: Vertex, distance: u64) {
        let nearness = &mut self.nearness[vertex as usize];
        if !distance > *nearness && distance <= self.limit {
            *nearness = !distance;
            self.seen.push(vertex);
            self.queue.push(Reverse(pack(distance, vertex)));
        }
    }

    /// Returns the work, apart from that of the vertices it pushes.
    #[inline(always)]
    fn expand(&mut self, vertex: Vertex, distance: u64) -> usize {
        let arcs = self.graph.arcs_from(vertex);
        let mut work = arcs.len() * WORK_PER_ARC;
        arcs.for_each(|(head, weight)| self.reach(head, add::<W>(distance, weight.to_key())));
        for entrance in self.entrances.at(vertex) {
            let distance = add::<W>(distance, entrance.offset.to_key());
            if distance <= self.limit {
                self.queue.push(Reverse(pack(distance, entrance.terminal) | IS_TERMINAL));
            }
            work += WORK_PER_PUSH;
        }
        work
    }

    /// Returns the length of the row and the work.
    fn search(&mut self, source: Vertex, most_work: usize) -> (usize, usize) {
        let (mut len, mut work) = (0, 0);
        self.reach(source, 0);
        while len < self.row.width
            && work <= most_work
            && let Some(Reverse(entry)) = self.queue.pop()
        {
            let (distance, id) = unpack(entry);
            work += WORK_PER_POP;
            if entry & IS_TERMINAL == 0 {
                if self.nearness[id as usize] == !distance {
                    work += self.expand(id, distance);
                }
            } else if !std::mem::replace(&mut self.is_listed[id as usize], true) {
                self.row.set(0, len, id, distance);
                len += 1;
            }
        }
        work += self.seen.len() * WORK_PER_PUSH;
        self.queue.clear();
        self.seen.drain(..).for_each(|vertex| self.nearness[vertex as usize] = 0);
        self.row.neighbors[..len].iter().for_each(|&id| self.is_listed[id as usize] = false);
        (len, work)
    }
}

impl<W: Weight> Search for GeneralSearch<'_, W> {
    fn run(
        &mut self,
        sources: &[Vertex],
        most_work: usize,
        mut emit: impl FnMut(Vertex, Slots),
    ) -> usize {
        sources
            .iter()
            .map(|&source| {
                let (len, work) = self.search(source, most_work);
                emit(source, self.row.row(0).first(len));
                work
            })
            .sum()
    }
}
