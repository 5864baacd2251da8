//! A live table as sorted rows, which suit any graph and any terminals.

mod adding;
mod change;
mod refilling;
mod removing;

use knear_graph::{Vertex, Weight, memory};

use super::changed::Changed;
use super::frontier::Frontier;
use super::setting::Setting;
use crate::Error;
use crate::problem::Entrance;
use crate::rows::{NO_NEIGHBOR, Rows};
use change::{Arcs, Change, Last};

/// [`Change`] explains the fields.
#[derive(Clone)]
pub(super) struct Sorted {
    pub(super) rows: Rows,
    lasts: Vec<Last>,
    listings: Vec<u32>,

    // What one change works with, and leaves empty.
    frontier: Frontier,
    is_marked: Vec<bool>,
}

impl Sorted {
    pub(super) fn new<W: Weight>(setting: &Setting<W>, rows: Rows) -> Result<Self, Error> {
        let mut listings = vec![0; setting.register.number_bound()];
        for &number in rows.neighbors.iter().filter(|&&number| number != NO_NEIGHBOR) {
            listings[number as usize] += 1;
        }
        let last = |vertex| Last::of(rows.row(vertex), setting.limit.to_key());
        Ok(Self {
            lasts: setting.toward.vertices().map(last).collect(),
            is_marked: memory::zeroed(rows.count)?,
            frontier: Frontier::default(),
            rows,
            listings,
        })
    }

    /// Makes room in each row for `width` terminals.
    pub(super) fn widen<W: Weight>(
        &mut self,
        setting: &Setting<W>,
        width: usize,
    ) -> Result<(), Error> {
        if self.rows.width >= width {
            return Ok(());
        }
        let mut wider = Rows::empty(self.rows.count, width)?;
        for vertex in setting.toward.vertices() {
            wider.row_mut(vertex).assign(self.rows.row(vertex));
        }
        self.rows = wider;
        self.lasts.fill(Last::unused(setting.limit.to_key()));
        Ok(())
    }

    /// Brings terminal `number` into the rows, by way of its new `entrances`.
    pub(super) fn add<W: Weight>(
        &mut self,
        setting: &Setting<W>,
        number: u32,
        entrances: &[Entrance<W>],
        changed: &mut Changed,
    ) {
        self.listings.resize(setting.register.number_bound(), 0);
        self.change(setting, changed).add(number, entrances);
    }

    /// Takes terminal `number`, which had these `entrances`, out of all rows.
    pub(super) fn remove<W: Weight>(
        &mut self,
        setting: &Setting<W>,
        number: u32,
        entrances: &[(Vertex, W)],
        changed: &mut Changed,
    ) {
        self.change(setting, changed).remove(number, entrances);
    }

    #[inline(always)]
    fn change<'a, W: Weight>(
        &'a mut self,
        setting: &'a Setting<W>,
        changed: &'a mut Changed,
    ) -> Change<'a, W> {
        let count = self.rows.count;
        Change {
            toward: Arcs::of(&setting.toward),
            away: Arcs::of(&setting.away),
            width: self.rows.width,
            neighbors: &mut self.rows.neighbors,
            distances: &mut self.rows.distances,
            lasts: &mut self.lasts[..count],
            listings: &mut self.listings,
            register: &setting.register,
            limit: setting.limit.to_key(),
            shown: setting.exclude_self.then_some(setting.k),
            vertices: &setting.layout.vertices[..count],
            changed,
            frontier: &mut self.frontier,
            is_marked: &mut self.is_marked[..count],
        }
    }
}
