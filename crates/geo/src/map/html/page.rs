//! Shares a page's budget among the streets and the categories.
//!
//! Everything is kept if it fits. Otherwise the streets take no more than their share, and each
//! category in turn an equal part of what is left.

use std::io::Write;

use knear_engine::{Direction, Progress, Stage};
use knear_graph::Weight;
use serde_json::{Value, json};

use super::accesses::SPAN_STEPS;
use super::base::Base;
use super::category::Category;
use super::coarsen::{coarsened, least_size};
use super::detail::{Detail, share};
use super::directory::embedded;
use super::outline::Outline;
use super::source::Source;
use super::template;
use crate::Error;
use crate::map::contents::Map;

/// The most bytes of a page, which a browser still opens in seconds.
const BUDGET: usize = 48_000_000;
/// Lowers the budget.
const BUDGET_VARIABLE: &str = "KNEAR_PAGE_BYTES";
/// More than the tags around the streets and their counts take.
const SMALL_PARTS: usize = 800;
/// Of the room, the most that streets and their colours take.
const STREETS_SHARE: f64 = 0.6;
/// About what colours a vertex in one category, with rounded distances and with floats.
const BYTES_OF_SHADES: [usize; 2] = [5, 10];
/// A lower bound, which spares an attempt that must fail.
const LEAST_BYTES_A_RECORD: usize = 5;

impl<W: Weight> Map<'_, W> {
    /// Writes the page. One that would exceed 48 MB keeps less detail, and says which.
    pub fn write_html(&self, out: impl Write) -> Result<(), Error> {
        self.write_page(out, Progress::new().begin("drawing")).map(drop)
    }

    /// Writes the page, and returns a sentence on what it leaves out, if anything. Nothing is
    /// written of a map that is too large.
    #[doc(hidden)]
    pub fn write_page(&self, out: impl Write, stage: Stage) -> Result<Option<String>, Error> {
        let mut page = Page::new(self, 1, stage.part(0.0, 0.5))?;
        page.add(self, stage.part(0.5, 0.9))?;
        page.write(out, stage.part(0.9, 1.0))
    }
}

/// A page of several categories on one graph. It asks for their maps one at a time, so that only
/// one table of all vertices need exist at once.
pub struct Page {
    base: Base,
    outline: Outline,
    /// Whether everything is still hoped to fit.
    is_whole: bool,
    budget: usize,
    /// The bytes for the outline and the categories.
    room: usize,
    count: usize,
    categories: Vec<Category>,
    title: Value,
    direction: Direction,
    credit_openstreetmap: bool,
}

impl std::fmt::Debug for Page {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Page").field("count", &self.count).finish_non_exhaustive()
    }
}

impl Page {
    /// A page for `count` categories, with the graph, the direction and the budget of `map`.
    pub fn new<W: Weight>(map: &Map<W>, count: usize, stage: Stage) -> Result<Self, Error> {
        let budget = map.page_budget.map_or_else(budget_of_environment, Ok)?.min(BUDGET);
        let title = json!(map.title.filter(|_| map.category.is_none()));
        let room = budget.saturating_sub(template::size() + embedded(&title).len() + SMALL_PARTS);
        let base = Base::of(map.graph, map.coordinates, stage.part(0.0, 0.4))?;
        let is_whole = least_size(&base) + count * base.points.len() * LEAST_BYTES_A_RECORD <= room;
        let outline = match is_whole {
            true => Outline::whole(&base, stage.part(0.4, 1.0))?,
            false => coarse_outline(&base, count, room, stage.part(0.4, 1.0))?
                .ok_or(Error::PageTooLarge { budget })?,
        };
        Ok(Self {
            base,
            outline,
            is_whole,
            budget,
            room,
            count,
            categories: Vec::new(),
            title,
            direction: map.direction,
            credit_openstreetmap: false,
        })
    }

    /// The category to add next. If they prove too large to be kept whole, it starts again from 0.
    pub fn wanted(&self) -> Option<usize> {
        Some(self.categories.len()).filter(|&next| next < self.count)
    }

    /// Adds the map of the category that is wanted.
    pub fn add<W: Weight>(&mut self, map: &Map<W>, mut stage: Stage) -> Result<(), Error> {
        map.check()?;
        if self.wanted().is_none() || map.graph.ids().len() != self.base.points.len() {
            return Err(Error::Inconsistent("the map is not one of the page's"));
        }
        self.credit_openstreetmap |= map.credit_openstreetmap;
        if self.is_whole {
            if self.try_add(map, stage.part(0.0, 0.4))? {
                return Ok(());
            }
            self.reduce(stage.part(0.4, 0.7))?;
            if !std::mem::take(&mut self.categories).is_empty() {
                return Ok(());
            }
            stage = stage.part(0.7, 1.0);
        }
        self.try_add(map, stage)?.then_some(()).ok_or(Error::PageTooLarge { budget: self.budget })
    }

    fn try_add<W: Weight>(&mut self, map: &Map<W>, stage: Stage) -> Result<bool, Error> {
        let taken = self.outline.size() + self.categories.iter().map(|it| it.size).sum::<usize>();
        let sharers = if self.is_whole { 1 } else { self.count - self.categories.len() };
        let part = self.room.saturating_sub(taken) / sharers;
        let Some(room) = part.checked_sub(Category::fixed_size(map)) else { return Ok(false) };
        let source = Source::of(map, &self.base, &self.outline)?;
        let detail = match self.is_whole {
            true => Detail::whole(&source, room, stage)?,
            false => Detail::reduced(&source, room, stage)?,
        };
        let Some(detail) = detail else { return Ok(false) };
        self.categories.push(Category::new(map, &source, detail, self.budget));
        Ok(true)
    }

    /// Gives up keeping everything. The streets stay whole, and so do routes, if they fit their share.
    fn reduce(&mut self, stage: Stage) -> Result<(), Error> {
        self.is_whole = false;
        let shades = self.base.points.len() * bytes_of_shades(&self.base, self.count);
        if self.outline.size() + shades > share(self.room, STREETS_SHARE) {
            self.outline = coarse_outline(&self.base, self.count, self.room, stage)?
                .ok_or(Error::PageTooLarge { budget: self.budget })?;
        }
        Ok(())
    }

    /// Writes the page, and returns a sentence on what it leaves out, if anything.
    pub fn write(self, mut out: impl Write, stage: Stage) -> Result<Option<String>, Error> {
        let (mut about, notice) = (self.about(), self.notice());
        let Outline { cells, streets, weights, .. } = self.outline;
        let shared = [("vertices", cells), ("streets", streets), ("weights", weights)];
        let mut columns = Vec::from(shared.map(|(id, column)| (id.to_owned(), column)));
        let (mut categories, mut labels) = (Vec::new(), Vec::new());
        for (at, category) in self.categories.into_iter().enumerate() {
            columns.extend(category.columns.into_iter().map(|(id, it)| (format!("{id}-{at}"), it)));
            categories.push(category.about);
            labels.extend(category.labels);
        }
        about["categories"] = Value::Array(categories);
        about["places"] = Value::Array(labels);
        template::write(&about, &columns, &mut out, stage)?;
        Ok(notice)
    }

    fn about(&self) -> Value {
        let Self { base, outline, .. } = self;
        json!({
            "title": self.title,
            "inbound": self.direction == Direction::Inbound,
            "unit": base.unit,
            "credit": self.credit_openstreetmap,
            "mercator": base.projection.mercator(),
            "step": f64::from(outline.grid.step),
            "spanSteps": SPAN_STEPS,
            "hasRoutes": outline.is_whole(),
            "totals": {"vertices": base.points.len()},
            "kept": {
                "vertices": outline.vertices.len(),
                "streets": outline.street_count,
                "bends": outline.bend_count,
            },
        })
    }

    /// That of the category which keeps the fewest rows.
    fn notice(&self) -> Option<String> {
        let reduced = self.categories.iter().filter(|it| it.notice.is_some());
        let category = reduced.min_by_key(|it| it.row_count)?;
        let (notice, name) = (category.notice.as_ref()?, &category.about["name"]);
        Some(match self.count {
            1 => notice.clone(),
            _ => format!("{notice} (that is for {name}; the page tells of each category)"),
        })
    }
}

fn bytes_of_shades(base: &Base, categories: usize) -> usize {
    categories * BYTES_OF_SHADES[usize::from(base.unit.is_none())]
}

fn coarse_outline(
    base: &Base,
    categories: usize,
    room: usize,
    stage: Stage,
) -> Result<Option<Outline>, Error> {
    coarsened(base, share(room, STREETS_SHARE), bytes_of_shades(base, categories), stage)
}

fn budget_of_environment() -> Result<usize, Error> {
    let Some(value) = std::env::var_os(BUDGET_VARIABLE) else { return Ok(BUDGET) };
    let value = value.to_string_lossy().into_owned();
    let (what, expected) = ("a size for KNEAR_PAGE_BYTES", "a number of bytes, such as 5000000");
    value.parse().map_err(|_| Error::Option { value, what, expected })
}
