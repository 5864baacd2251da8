//! The rows of a live table, and all that it keeps between changes.

use fixedbitset::FixedBitSet;
use knear_graph::{Graph, Vertex, Weight, memory};

use super::change::{Arcs, Change, Last, USUAL_REGION};
use super::frontier::Frontier;
use super::layout::Layout;
use super::register::Register;
use crate::Error;
use crate::problem::Entrance;
use crate::rows::{NO_NEIGHBOR, Rows};

/// Vertices go by their positions in the layout. [`Change`] explains the fields.
#[derive(Clone)]
pub(super) struct State<W> {
    pub(super) layout: Layout,
    toward: Graph<W>,
    away: Graph<W>,
    pub(super) rows: Rows,
    lasts: Vec<Last>,
    listings: Vec<u32>,
    pub(super) register: Register<W>,
    limit: u64,
    shown: Option<usize>,
    changed: FixedBitSet,

    // What one change works with, and leaves empty.
    frontier: Frontier,
    is_marked: Vec<bool>,
}

impl<W: Weight> State<W> {
    pub(super) fn new(
        [toward, away]: [Graph<W>; 2],
        rows: Rows,
        layout: Layout,
        register: Register<W>,
        limit: W,
        shown: Option<usize>,
    ) -> Result<Self, Error> {
        let mut listings = vec![0; register.number_bound()];
        for &number in rows.neighbors.iter().filter(|&&number| number != NO_NEIGHBOR) {
            listings[number as usize] += 1;
        }
        let limit = limit.to_key();
        Ok(Self {
            lasts: toward.vertices().map(|vertex| Last::of(rows.row(vertex), limit)).collect(),
            changed: FixedBitSet::with_capacity(rows.count),
            is_marked: memory::zeroed(rows.count)?,
            frontier: Frontier::default(),
            layout,
            toward,
            away,
            rows,
            listings,
            register,
            limit,
            shown,
        })
    }

    /// Makes room in each row for this many terminals, but for no more than `most`.
    pub(super) fn widen(&mut self, terminal_count: usize, most: usize) -> Result<(), Error> {
        if self.rows.width >= terminal_count.min(most) {
            return Ok(());
        }
        let mut wider = Rows::empty(self.rows.count, terminal_count.min(most))?;
        for vertex in self.toward.vertices() {
            wider.row_mut(vertex).assign(self.rows.row(vertex));
        }
        self.rows = wider;
        self.lasts.fill(Last::unused(self.limit));
        Ok(())
    }

    /// Opens the `entrances` of one terminal, which the register has entered.
    pub(super) fn add(&mut self, entrances: &[Entrance<W>]) {
        let number = self.register.number(entrances[0].terminal).expect("it is entered");
        self.register.open(number, entrances);
        self.listings.resize(self.register.number_bound(), 0);
        self.change().add(number, entrances);
    }

    /// Closes the terminal with this number, and takes it out of all rows.
    pub(super) fn remove(&mut self, number: u32) {
        let entrances = self.register.close(number);
        self.change().remove(number, &entrances);
    }

    #[inline(always)]
    fn change(&mut self) -> Change<'_, W> {
        let count = self.rows.count;
        Change {
            toward: Arcs::of(&self.toward),
            away: Arcs::of(&self.away),
            width: self.rows.width,
            neighbors: &mut self.rows.neighbors,
            distances: &mut self.rows.distances,
            lasts: &mut self.lasts[..count],
            listings: &mut self.listings,
            register: &self.register,
            limit: self.limit,
            shown: self.shown,
            vertices: &self.layout.vertices[..count],
            changed: &mut self.changed,
            frontier: &mut self.frontier,
            is_marked: &mut self.is_marked[..count],
        }
    }

    /// The rows that have changed since the last call.
    pub(super) fn take_changed(&mut self) -> Vec<Vertex> {
        let mut changed = Vec::with_capacity(USUAL_REGION);
        changed.extend(self.changed.ones().map(|vertex| vertex as Vertex));
        self.changed.clear();
        changed
    }
}
