//! A live table as dense columns, where the graph falls into parts with few terminals near each.
//!
//! A part has a column for each terminal that starts in it or is listed next to it, with a lane for
//! each vertex. Its rows are not stored: they are the k least of each lane. A change thus takes
//! vector steps from part to part, and never visits a vertex.
//!
//! Why it is exact: a row that lists a terminal has a successor on the way whose row does too, and
//! all that is listed is passed on.

mod atlas;
mod changing;
mod column;
mod cutting;
mod lists;
mod part;
mod parts;
mod spreading;
mod tidying;

use fearless_simd::Simd;
use knear_graph::{Weight, memory};

use super::frontier::Frontier;
use super::setting::Setting;
use crate::Error;
use crate::limit::widened_by;
use crate::problem::Entrance;
use crate::rows::Rows;
use crate::tuned::merge::Kernel;
use atlas::Atlas;
use column::{Column, LANES, Lane, Lanes, each, lesser};
use cutting::Cut;
use parts::{Parts, roomy};
use spreading::{News, Visit};

/// How far, relative, the floats of two engines may differ.
const ROUNDING: f64 = 1e-9;

/// A change of fewer rows than this, on average, is as quick on sorted ones.
const LEAST_ROWS_CHANGED: usize = 4 * LANES;

/// Reading a row takes time in the square of its width.
const MOST_WIDTH: usize = 64;

/// How many times the [`allowance`] one part may have.
const MOST_UNEVEN: usize = 16;

/// A part, one of its columns, and lanes in which that is listed.
type Listing = (usize, usize, Lanes);

#[derive(Clone)]
pub(super) struct Dense<L> {
    atlas: Atlas<L>,
    parts: Parts<L>,
    /// By number, all parts that have a column for a terminal, and some that had one.
    holders: Vec<Vec<u32>>,
    k: L,
    /// Of the widest rows that it has had.
    width: usize,
    limit: L,
    /// The greatest offset with which all distances fit a lane.
    headroom: f64,
    /// The most that any part has had when it was tidy.
    most_columns: usize,

    // What one change works with.
    visits: Vec<Visit>,
    news: Vec<News>,
    frontier: Frontier,
    touched: Vec<u32>,
    /// What a removal lowers in other rows than its own, by rounding.
    strays: Vec<Listing>,
}

impl<L: Lane> Dense<L> {
    pub(super) fn can_hold<W: Weight>(setting: &Setting<W>) -> bool {
        let offsets = setting.register.entrances(&setting.layout).map(|(.., it)| it.to_f64());
        offsets.fold(0.0, f64::max) <= headroom::<L, W>(setting)
    }

    /// None if sorted rows suit better. The `solved` rows, by the caller's vertices, tell it where
    /// each terminal's search may stop.
    pub(super) fn new<W: Weight>(
        setting: &Setting<W>,
        solved: &Rows,
    ) -> Result<Option<Self>, Error> {
        let (register, width) = (&setting.register, solved.width);
        let is_change_small = solved.count * width < LEAST_ROWS_CHANGED * register.len();
        if setting.exclude_self || is_change_small || width > MOST_WIDTH || !Self::can_hold(setting)
        {
            return Ok(None);
        }
        let Some(cut) = Cut::of(&setting.away) else { return Ok(None) };
        ensure_fits::<L>(cut.crossing_count + cut.members.len() * allowance(width))?;
        Ok(fearless_simd::dispatch!(Kernel::fastest().level(), simd => {
            let atlas = Atlas::new(simd, setting, cut);
            Self::without_terminals(atlas, setting, solved).filled(simd, setting)
        }))
    }

    /// With all terminals in, unless they crowd it.
    #[inline(always)]
    fn filled<S: Simd, W: Weight>(mut self, simd: S, setting: &Setting<W>) -> Option<Self> {
        for number in 0..setting.register.number_bound() as u32 {
            for &(vertex, offset) in setting.register.entrances_of(number) {
                self.enter(simd, setting, number, vertex, offset);
            }
            self.spread::<_, W>(simd, false);
            while let Some(part) = self.touched.pop() {
                let visit = &mut self.visits[part as usize];
                (visit.is_touched, visit.lowered) = (false, 0);
                self.note_tidy(part as usize);
            }
            if self.is_crowded() {
                return None;
            }
        }
        for part in 0..self.parts.len() {
            self.tighten(simd, part);
        }
        self.parts.close_up();
        Some(self)
    }

    fn without_terminals<W: Weight>(atlas: Atlas<L>, setting: &Setting<W>, solved: &Rows) -> Self {
        let limit = L::of(setting.limit);
        let part = |part| {
            let mut last = Column([limit; LANES]);
            for (last, &row) in
                last.0.iter_mut().zip(&atlas.rows[part][..atlas.members.of(part).len()])
            {
                if let Some(&key) = solved.row(row).trimmed().distances.get(setting.k - 1) {
                    *last = lesser(limit, L::of(widened_by(W::from_key(key), ROUNDING)));
                }
            }
            last
        };
        Self {
            parts: Parts::new((0..atlas.members.len()).map(part), roomy(solved.width + 2)),
            holders: vec![Vec::new(); setting.register.number_bound()],
            k: L::of(setting.k as u64),
            width: solved.width,
            limit,
            headroom: headroom::<L, W>(setting),
            most_columns: 0,
            visits: vec![Visit::default(); atlas.members.len()],
            news: Vec::new(),
            frontier: Frontier::default(),
            touched: Vec::new(),
            strays: Vec::new(),
            atlas,
        }
    }

    /// Whether it suits rows of this `width`, and its lanes hold the distances by these `entrances`.
    pub(super) fn can_take<W: Weight>(&self, entrances: &[Entrance<W>], width: usize) -> bool {
        width <= MOST_WIDTH && entrances.iter().all(|it| it.offset.to_f64() <= self.headroom)
    }

    /// Fails if there is no memory for it to grow to rows of this `width`.
    pub(super) fn widen(&mut self, width: usize) -> Result<(), Error> {
        if width > self.width {
            let most = self.parts.len() * allowance(width);
            ensure_fits::<L>(most.saturating_sub(self.parts.column_count()))?;
            self.width = width;
        }
        Ok(())
    }

    /// Whether so many terminals are near its parts that sorted rows are smaller and no slower.
    pub(super) fn is_crowded(&self) -> bool {
        let allowance = allowance(self.width);
        self.parts.column_count() > self.parts.len() * allowance
            || self.most_columns > MOST_UNEVEN * allowance
    }

    /// The sorted rows, by position.
    pub(super) fn rows<W: Weight>(&self, setting: &Setting<W>) -> Result<Rows, Error> {
        let register = &setting.register;
        let mut rows = Rows::empty(self.atlas.seats.len(), setting.width(register.len()))?;
        fearless_simd::dispatch!(Kernel::fastest().level(), simd => {
            for (index, members) in self.atlas.members.iter().enumerate() {
                let part = self.parts.get(index);
                for (column, &number) in part.numbers.iter().enumerate() {
                    let listed = part.listed(simd, column);
                    if listed == 0 {
                        continue;
                    }
                    let ranks = part.ranks(simd, &part.columns[column], number, register.ids());
                    let shown = ranks.below(simd, &Column([self.k; LANES]));
                    for lane in each(listed & shown) {
                        let key = part.columns[column].0[lane].to_key::<W>();
                        rows.set(members[lane], ranks.0[lane].to_count(), number, key);
                    }
                }
            }
        });
        Ok(rows)
    }
}

/// How many columns a part may have on average, for rows of this `width`.
fn allowance(width: usize) -> usize {
    2 * width + LANES / 2
}

fn ensure_fits<L>(columns: usize) -> Result<(), Error> {
    Ok(memory::ensure_fits(columns as u128 * size_of::<Column<L>>() as u128)?)
}

/// What a lane holds beyond the longest that a path can be.
fn headroom<L: Lane, W: Weight>(setting: &Setting<W>) -> f64 {
    let heaviest =
        |tail| setting.away.arcs_from(tail).map(|(_, it)| it.to_f64()).fold(0.0, f64::max);
    L::room::<W>() - setting.away.vertices().map(heaviest).sum::<f64>()
}
