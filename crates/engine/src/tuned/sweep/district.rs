//! A run of consecutive rows that one thread sweeps, and the record of which merges are due.

use knear_graph::{Graph, Vertex, Weight};

use super::published::{Published, UNCHANGED};
use crate::Error;
use crate::progress::Stage;
use crate::rows::Block;
use crate::tuned::keys::add;
use crate::tuned::merge::Merger;
use crate::tuned::prefetch::prefetch_row;

/// A vertex has a bit for each of its arcs; the arcs past the last bit share all of them in turn.
type ArcSet = u64;
const ARC_BITS: usize = ArcSet::BITS as usize;
const ROWS_PER_CHECK: usize = 256;

/// An arc of the district, seen from its head.
#[derive(Clone, Copy, Default)]
struct Watcher {
    weight: u64,
    head: Vertex,
    /// Its tail's local id in the district.
    tail: u16,
    bit: u8,
}

pub(super) struct District<'a, W> {
    graph: &'a Graph<W>,
    rows: Block<'a>,
    /// The arcs within the district by head, then those that leave it.
    watchers: Vec<Watcher>,
    /// Where each vertex's watchers start, then where the leaving arcs do.
    starts: Vec<u32>,
    states: Vec<State>,
    /// For each row, the least distance that changed since it was published.
    changes: Vec<u64>,
    has_changes: bool,
    due_arcs: Vec<(Vertex, u64)>,
}

#[derive(Clone, Copy)]
struct State {
    /// The arcs whose heads have changed in a way that may matter here.
    due: ArcSet,
    /// The distance in the row's last slot.
    farthest: u64,
}

impl<'a, W: Weight> District<'a, W> {
    pub(super) fn new(graph: &'a Graph<W>, rows: Block<'a>) -> Self {
        let (vertices, len) = (rows.vertices(), rows.vertices().len());
        let group = |head: Vertex| (head.wrapping_sub(vertices.start) as usize).min(len);
        let mut starts = vec![0; len + 3];
        for tail in vertices.clone() {
            graph.arcs_from(tail).for_each(|(head, _)| starts[group(head) + 2] += 1);
        }
        (1..starts.len()).for_each(|group| starts[group] += starts[group - 1]);
        let mut watchers = vec![Watcher::default(); starts[len + 2] as usize];
        for (tail, vertex) in (0..).zip(vertices.clone()) {
            for (arc, (head, weight)) in graph.arcs_from(vertex).enumerate() {
                let next = &mut starts[group(head) + 1];
                watchers[*next as usize] =
                    Watcher { weight: weight.to_key(), head, tail, bit: (arc % ARC_BITS) as u8 };
                *next += 1;
            }
        }
        starts.truncate(len + 1);
        let states = vertices
            .clone()
            .map(|vertex| State { due: 0, farthest: rows.row(vertex).farthest() })
            .collect();
        let mut district = Self {
            graph,
            rows,
            watchers,
            starts,
            states,
            changes: vec![UNCHANGED; len],
            has_changes: true,
            due_arcs: Vec::new(),
        };
        for (local, vertex) in vertices.enumerate() {
            let nearest = district.rows.row(vertex).distances[0];
            if nearest != UNCHANGED {
                district.announce(local, nearest);
            }
        }
        district
    }

    /// The heads of the arcs that leave the district.
    pub(super) fn foreign_successors(&self) -> impl Iterator<Item = Vertex> {
        self.watchers[self.starts[self.changes.len()] as usize..].iter().map(|watcher| watcher.head)
    }

    /// Copies the rows that have changed, and that other districts read. The first time, all have.
    pub(super) fn publish(
        &mut self,
        mut rows: Block,
        changes: &mut [u64],
        is_read: &[bool],
        is_first: bool,
    ) {
        changes.copy_from_slice(&self.changes);
        if std::mem::take(&mut self.has_changes) {
            for ((vertex, &change), &is_read) in self.rows.vertices().zip(&*changes).zip(is_read) {
                if is_read & (is_first | (change != UNCHANGED)) {
                    rows.row_mut(vertex).assign(self.rows.row(vertex));
                }
            }
            self.changes.fill(UNCHANGED);
        }
    }

    /// Makes the merges that are due, in one direction, and counts them.
    pub(super) fn sweep(
        &mut self,
        ascending: bool,
        published: &Published,
        merger: &mut Merger<W>,
        stage: Stage,
    ) -> Result<usize, Error> {
        let len = self.changes.len();
        for watcher in &self.watchers[self.starts[len] as usize..] {
            let change = published.changes[watcher.head as usize];
            if change != UNCHANGED {
                watcher.notice::<W>(change, &mut self.states);
            }
        }
        let mut merges = 0;
        for step in 0..len {
            let local = if ascending { step } else { len - 1 - step };
            if self.states[local].due != 0 {
                merges += self.improve(local, published, merger);
            }
            if step % ROWS_PER_CHECK == 0 {
                stage.check()?;
            }
        }
        Ok(merges)
    }

    #[inline(always)]
    fn improve(&mut self, local: usize, published: &Published, merger: &mut Merger<W>) -> usize {
        let vertices = self.rows.vertices();
        let vertex = vertices.start + local as Vertex;
        let (offsets, heads, weights) = self.graph.adjacency();
        let (first, end) =
            (offsets[vertex as usize] as usize, offsets[vertex as usize + 1] as usize);
        self.due_arcs.clear();
        let mut due = std::mem::take(&mut self.states[local].due);
        while due != 0 {
            let mut arc = first + due.trailing_zeros() as usize;
            while arc < end {
                self.due_arcs.push((heads[arc], weights[arc].to_key()));
                arc += ARC_BITS;
            }
            due &= due - 1;
        }
        for &(head, _) in self.due_arcs.iter().filter(|(head, _)| !vertices.contains(head)) {
            prefetch_row(published.rows.row(head));
        }
        let old = self.rows.row(vertex);
        let source = |&(head, weight): &(Vertex, u64)| {
            (
                if vertices.contains(&head) {
                    self.rows.row(head)
                } else {
                    published.rows.row(head)
                },
                weight,
            )
        };
        let new = merger.merge((old, 0), self.due_arcs.iter().map(source));
        let differs = |slot: &usize| {
            (new.distances[*slot] != old.distances[*slot])
                | (new.neighbors[*slot] != old.neighbors[*slot])
        };
        if let Some(slot) = (0..new.neighbors.len()).find(differs) {
            self.rows.row_mut(vertex).assign(new);
            self.states[local].farthest = new.farthest();
            self.announce(local, new.distances[slot]);
        }
        self.due_arcs.len() + 1
    }

    /// Tells the predecessors that the row at `local` has changed from `distance` on.
    #[inline(always)]
    fn announce(&mut self, local: usize, distance: u64) {
        self.changes[local] = self.changes[local].min(distance);
        self.has_changes = true;
        for watcher in &self.watchers[self.starts[local] as usize..self.starts[local + 1] as usize]
        {
            watcher.notice::<W>(distance, &mut self.states);
        }
    }
}

impl Watcher {
    #[inline(always)]
    fn notice<W: Weight>(&self, distance: u64, states: &mut [State]) {
        let state = &mut states[usize::from(self.tail)];
        state.due |= ArcSet::from(add::<W>(distance, self.weight) <= state.farthest) << self.bit;
    }
}
