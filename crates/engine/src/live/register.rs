//! The terminals of a live table. Rows list them by numbers that stay while ids come and go.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use knear_graph::{Vertex, Weight};
use smallvec::SmallVec;

use super::layout::Layout;
use crate::Terminals;
use crate::problem::Entrance;
use crate::rows::NO_NEIGHBOR;

#[derive(Clone)]
pub(super) struct Register<W> {
    /// Each terminal's id and number, in order.
    numbers: Vec<(u32, u32)>,
    /// By number.
    ids: Vec<u32>,
    /// By number, each `(vertex, offset)`.
    entrances: Vec<SmallVec<[(Vertex, W); 2]>>,
    unused_numbers: Vec<u32>,
    /// By vertex, each `(number, offset)`.
    at_vertex: HashMap<Vertex, SmallVec<[(u32, W); 1]>>,
    has_entrance: FixedBitSet,
}

impl<W: Weight> Register<W> {
    /// Numbers the terminals of `entrances`, which are sorted by id, in that order.
    pub(super) fn new(entrances: &[Entrance<W>], vertex_count: usize) -> Self {
        let (numbers, ids, unused_numbers, at_vertex) = Default::default();
        let has_entrance = FixedBitSet::with_capacity(vertex_count);
        let mut register =
            Self { numbers, ids, entrances: Vec::new(), unused_numbers, at_vertex, has_entrance };
        let terminals = entrances.chunk_by(|a, b| a.terminal == b.terminal);
        register.enter(terminals.clone().map(|entrances| entrances[0].terminal));
        (0..).zip(terminals).for_each(|(number, entrances)| register.open(number, entrances));
        register
    }

    pub(super) fn len(&self) -> usize {
        self.numbers.len()
    }

    /// All numbers are below this.
    pub(super) fn number_bound(&self) -> usize {
        self.ids.len()
    }

    pub(super) fn number(&self, id: u32) -> Option<u32> {
        let at = self.numbers.binary_search_by_key(&id, |&(id, _)| id).ok()?;
        Some(self.numbers[at].1)
    }

    /// That of an unused slot comes after all others.
    #[inline]
    pub(super) fn id(&self, number: u32) -> u32 {
        self.ids.get(number as usize).copied().unwrap_or(NO_NEIGHBOR)
    }

    /// By number.
    #[inline]
    pub(super) fn ids(&self) -> &[u32] {
        &self.ids
    }

    /// Every `(id, vertex, offset)`, at the caller's vertices.
    pub(super) fn entrances(&self, layout: &Layout) -> impl Iterator<Item = (u32, Vertex, W)> {
        self.numbers.iter().flat_map(move |&(id, number)| {
            let entrances = self.entrances[number as usize].iter();
            entrances.map(move |&(at, offset)| (id, layout.vertices[at as usize], offset))
        })
    }

    /// The same terminals, with their numbers for ids.
    pub(super) fn by_number(&self, layout: &Layout) -> Terminals<W> {
        let numbered = |(id, vertex, offset)| Some((self.number(id)?, vertex, offset));
        Terminals::entrances(self.entrances(layout).filter_map(numbered))
    }

    /// Each `(vertex, offset)` of one terminal.
    pub(super) fn entrances_of(&self, number: u32) -> &[(Vertex, W)] {
        &self.entrances[number as usize]
    }

    /// Each `(number, offset)` of the entrances at `vertex`.
    #[inline]
    pub(super) fn at(&self, vertex: Vertex) -> &[(u32, W)] {
        if self.has_entrance.contains(vertex as usize) { &self.at_vertex[&vertex] } else { &[] }
    }

    /// Gives a number to each of the `ids`, which are distinct and sorted, that has none.
    pub(super) fn enter(&mut self, ids: impl Iterator<Item = u32>) {
        let new: Vec<_> = ids.filter(|&id| self.number(id).is_none()).collect();
        let Range { start, end } = self.span(&new);
        let numbered = new.iter().map(|&id| {
            let number = self.unused_numbers.pop().unwrap_or_else(|| {
                self.ids.push(id);
                self.entrances.push(SmallVec::new());
                self.ids.len() as u32 - 1
            });
            self.ids[number as usize] = id;
            (id, number)
        });
        self.numbers.splice(end..end, numbered);
        // The stable sort merges the two runs.
        self.numbers[start..end + new.len()].sort();
    }

    /// Frees the numbers of `ids`, which are sorted and closed.
    pub(super) fn forget(&mut self, ids: &[u32]) {
        let span = self.span(ids);
        let gone = self.numbers.extract_if(span, |(id, _)| ids.binary_search(id).is_ok());
        self.unused_numbers.extend(gone.map(|(_, number)| number));
    }

    /// Where the terminals from the first of the sorted `ids` to the last stand.
    fn span(&self, ids: &[u32]) -> Range<usize> {
        let (Some(first), Some(last)) = (ids.first(), ids.last()) else { return 0..0 };
        let numbers = &self.numbers;
        numbers.partition_point(|(id, _)| id < first)..numbers.partition_point(|(id, _)| id <= last)
    }

    /// Gives a terminal these entrances, or their offsets where those are less.
    pub(super) fn open(&mut self, number: u32, entrances: &[Entrance<W>]) {
        let own = &mut self.entrances[number as usize];
        own.extend(entrances.iter().map(|entrance| (entrance.vertex, entrance.offset)));
        own.sort_by_key(|&(vertex, offset)| (vertex, offset.to_key()));
        own.dedup_by_key(|&mut (vertex, _)| vertex);
        for &(vertex, offset) in own.iter() {
            let there = self.at_vertex.entry(vertex).or_default();
            match there.binary_search_by_key(&number, |&(number, _)| number) {
                Ok(at) => there[at].1 = offset,
                Err(at) => there.insert(at, (number, offset)),
            }
            self.has_entrance.insert(vertex as usize);
        }
    }

    /// Takes all entrances from a terminal, and returns them.
    pub(super) fn close(&mut self, number: u32) -> SmallVec<[(Vertex, W); 2]> {
        let entrances = std::mem::take(&mut self.entrances[number as usize]);
        for (vertex, _) in &entrances {
            let there = self.at_vertex.entry(*vertex).or_default();
            there.retain(|&mut (other, _)| other != number);
            if there.is_empty() {
                self.at_vertex.remove(vertex);
                self.has_entrance.remove(*vertex as usize);
            }
        }
        entrances
    }

    pub(super) fn rename(&mut self, new_id: impl Fn(u32) -> u32) {
        for (id, number) in &mut self.numbers {
            *id = new_id(*id);
            self.ids[*number as usize] = *id;
        }
        debug_assert!(self.numbers.is_sorted_by(|a, b| a.0 < b.0));
    }
}
