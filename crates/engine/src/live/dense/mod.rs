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
mod visit;

use std::ops::RangeInclusive;

use fearless_simd::Simd;
use knear_graph::{Graph, Weight};

use super::frontier::Frontier;
use super::setting::Setting;
use crate::Error;
use crate::limit::{TABLE_ACCURACY, widened_by};
use crate::problem::Entrance;
use crate::rows::Rows;
use crate::tuned::merge::Kernel;
use atlas::Atlas;
use column::{Column, LANES, Lane, Lanes, each, lesser};
use cutting::Cut;
use parts::Parts;
use visit::{News, Visit};

/// A change of fewer rows than this, on average, is as quick on sorted ones.
const LEAST_ROWS_CHANGED: usize = 4 * LANES;

/// For less, columns take several times the memory of sorted rows. For more, reading a row takes too
/// long, as that goes with the square of k.
const SUITED_K: RangeInclusive<usize> = 8..=64;

/// About how many columns a part has beyond those of one row.
const USUAL_SPARE: usize = 6;

/// How many times the mean's allowance one part may have.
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
    /// How many columns a part may have on average.
    allowance: usize,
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
    /// The greatest offset that its lanes hold on top of the `longest` path, if all have room.
    pub(super) fn headroom<W: Weight>(setting: &Setting<W>, longest: f64) -> Option<f64> {
        let offsets = setting.register.entrances(&setting.layout).map(|(.., it)| it.to_f64());
        let headroom = L::room::<W>() - longest;
        (offsets.fold(0.0, f64::max) <= headroom).then_some(headroom)
    }

    /// None if the graph or the terminals do not suit, or memory is short. The `solved` rows, by the
    /// caller's vertices, tell it where each terminal's search may stop.
    pub(super) fn new<W: Weight>(
        setting: &Setting<W>,
        solved: &Rows,
        headroom: f64,
    ) -> Option<Self> {
        let cut = Cut::of(&setting.away)?;
        fearless_simd::dispatch!(Kernel::fastest().level(), simd => {
            let atlas = Atlas::new(simd, setting, cut).ok()?;
            Self::without_terminals(atlas, setting, solved, headroom)?.filled(simd, setting)
        })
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
        Some(self)
    }

    fn without_terminals<W: Weight>(
        atlas: Atlas<L>,
        setting: &Setting<W>,
        solved: &Rows,
        headroom: f64,
    ) -> Option<Self> {
        let (limit, allowance) = (L::of(setting.limit), 2 * setting.k + LANES / 2);
        let part = |part| {
            let mut last = Column([limit; LANES]);
            for (last, &row) in
                last.0.iter_mut().zip(&atlas.rows[part][..atlas.members.of(part).len()])
            {
                if let Some(&key) = solved.row(row).trimmed().distances.get(setting.k - 1) {
                    *last = lesser(limit, L::of(widened_by(W::from_key(key), TABLE_ACCURACY)));
                }
            }
            last
        };
        let lasts = (0..atlas.members.len()).map(part);
        Some(Self {
            parts: Parts::new(lasts, solved.width + USUAL_SPARE, allowance).ok()?,
            holders: vec![Vec::new(); setting.register.number_bound()],
            k: L::of(setting.k as u64),
            allowance,
            limit,
            headroom,
            most_columns: 0,
            visits: vec![Visit::default(); atlas.members.len()],
            news: Vec::new(),
            frontier: Frontier::default(),
            touched: Vec::new(),
            strays: Vec::new(),
            atlas,
        })
    }

    /// Whether its lanes hold the distances by way of these `entrances`.
    pub(super) fn can_take<W: Weight>(&self, entrances: &[Entrance<W>]) -> bool {
        entrances.iter().all(|entrance| entrance.offset.to_f64() <= self.headroom)
    }

    /// Whether so many terminals are near its parts that sorted rows are smaller and no slower.
    pub(super) fn is_crowded(&self) -> bool {
        self.parts.column_count() > self.parts.len() * self.allowance
            || self.most_columns > MOST_UNEVEN * self.allowance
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

/// Whether the question is one that columns answer better than sorted rows.
pub(super) fn suits<W: Weight>(setting: &Setting<W>, solved: &Rows) -> bool {
    let is_change_small = solved.count * solved.width < LEAST_ROWS_CHANGED * setting.register.len();
    SUITED_K.contains(&setting.k) && !setting.exclude_self && !is_change_small
}

/// The longest that a path can be.
pub(super) fn longest_path<W: Weight>(graph: &Graph<W>) -> f64 {
    let heaviest = |tail| graph.arcs_from(tail).map(|(_, it)| it.to_f64()).fold(0.0, f64::max);
    graph.vertices().map(heaviest).sum()
}
