//! Routes as `vertex,rank,step,via,distance`, written as they are found.

use std::collections::BTreeSet;
use std::io;
use std::sync::{Mutex, OnceLock, PoisonError};

use knear_engine::{Routes, Table};
use knear_graph::{Ids, Weight};

use super::blocks::write_blocks;
use super::digits::{push_distance, push_rank};
use super::id_cells::{IdCells, delimited, delimiter, guard_warning, write_header};
use crate::{Error, Format, Output, Warning, error::Fault};

const HEADER: [&str; 5] = ["vertex", "rank", "step", "via", "distance"];
/// The rows whose routes tell how long those of all are.
const SAMPLED_ROWS: usize = 16;

/// The routes of one table.
#[derive(Clone, Copy, Debug)]
pub struct RouteTable<'a, W: Weight> {
    /// Its name in the leading column `category`; none where there is no such column.
    pub category: Option<&'a str>,
    /// What the routes are of.
    pub table: &'a Table<W>,
    /// Finds them.
    pub routes: &'a Routes<W>,
}

/// Writes the routes of tables that have the same rows, one table after another.
#[derive(Clone, Copy, Debug)]
pub struct RouteWriter<'a, W: Weight> {
    /// The tables.
    pub tables: &'a [RouteTable<'a, W>],
    /// The ids of their rows.
    pub row_ids: &'a Ids,
    /// The ids of the graph's vertices.
    pub vertex_ids: &'a Ids,
    /// The ranks that are written.
    pub k: usize,
    /// The threads that find routes. The bytes do not depend on it.
    pub threads: usize,
    /// Whether, in CSV and TSV, text that a spreadsheet would run gets an apostrophe.
    pub formula_guard: bool,
}

/// The table, the row, the rank, the step, the vertex and the key of the distance.
type Step = [u64; 6];

impl<W: Weight> RouteWriter<'_, W> {
    /// Writes CSV, TSV or Parquet, and commits `output`.
    pub fn write(&self, format: Format, mut output: Output) -> Result<Vec<Warning>, Error> {
        let failure = OnceLock::new();
        let steps = |item| {
            self.steps(item).unwrap_or_else(|error| {
                failure.get_or_init(|| error);
                Vec::new()
            })
        };
        let (count, mut sampled) = (self.tables.len() * self.row_ids.len(), 0);
        for sample in (0..SAMPLED_ROWS).filter(|_| count > SAMPLED_ROWS) {
            sampled += steps(sample * count / SAMPLED_ROWS).len();
        }
        let steps_each = (sampled / SAMPLED_ROWS).max(self.k.min(self.vertex_ids.len()));
        let warning = match format {
            Format::Csv | Format::Tsv => {
                self.write_text(delimiter(format), &mut output, steps_each, steps)
            }
            #[cfg(feature = "parquet")]
            Format::Parquet => self.write_parquet(&mut output, steps_each, steps).map(|()| None),
            _ => {
                let message = format!("routes cannot be written as {format}; use .csv");
                return Err(output.place.error(Fault::unsupported(message)));
            }
        };
        let warning = failure.into_inner().map_or(warning, |error| Err(io::Error::other(error)));
        let warning = warning.map_err(|error| output.place.error(error))?;
        output.commit().map(|()| warning.into_iter().collect())
    }

    fn has_categories(&self) -> bool {
        self.tables.iter().any(|table| table.category.is_some())
    }

    /// The steps of one row of one table.
    fn steps(&self, item: usize) -> Result<Vec<Step>, knear_engine::Error> {
        let (table, row) = (item / self.row_ids.len(), item % self.row_ids.len());
        let mut steps = Vec::new();
        for (rank, route) in (1..).zip(self.tables[table].routes.of_ranks(row as u32, 0..self.k)?) {
            let passed = (0..).zip(route.vertices().iter().zip(route.distances()));
            steps.extend(passed.map(|(step, (&via, distance))| {
                [table as u64, row as u64, rank, step, via.into(), distance.to_key()]
            }));
        }
        Ok(steps)
    }

    fn write_text(
        &self,
        delimiter: u8,
        out: &mut Output,
        steps_each: usize,
        steps: impl Fn(usize) -> Vec<Step> + Sync,
    ) -> io::Result<Option<Warning>> {
        let header = self.has_categories().then_some("category").into_iter().chain(HEADER);
        write_header(out, header, delimiter)?;
        let mut guarded = BTreeSet::new();
        let mut lead = |name| delimited(name, delimiter, self.formula_guard, &mut guarded);
        let leads: Vec<_> =
            self.tables.iter().map(|it| it.category.map(&mut lead).unwrap_or_default()).collect();
        let cells = |ids| IdCells::new(ids, delimiter, self.formula_guard);
        let vias = &cells(self.vertex_ids)?;
        let others = (self.row_ids != self.vertex_ids).then(|| cells(self.row_ids)).transpose()?;
        let rows = others.as_ref().unwrap_or(vias);
        let guarded = Mutex::new(guarded);
        let count = self.tables.len() * self.row_ids.len();
        write_blocks(out, count, steps_each, self.threads, |block, text| {
            for steps in block.map(&steps) {
                for &[table, row, rank, step, via, distance] in &steps {
                    text.extend_from_slice(&leads[table as usize]);
                    rows.push(text, row as u32);
                    push_rank(text, rank, delimiter);
                    push_rank(text, step, delimiter);
                    vias.push(text, via as u32);
                    push_distance(text, W::from_key(distance));
                    text.push(b'\n');
                }
                let mut found = rows.guarded(steps.iter().map(|&[_, row, ..]| row as u32));
                found.extend(vias.guarded(steps.iter().map(|&[.., via, _]| via as u32)));
                if !found.is_empty() {
                    guarded.lock().unwrap_or_else(PoisonError::into_inner).extend(found);
                }
            }
        })?;
        let guarded = guarded.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(guard_warning(&guarded, &out.place))
    }

    #[cfg(feature = "parquet")]
    fn write_parquet(
        &self,
        out: &mut Output,
        steps_each: usize,
        steps: impl Fn(usize) -> Vec<Step> + Sync,
    ) -> io::Result<()> {
        use super::parquet::{self, Values};
        let rows = self.tables.iter().flat_map(|it| it.table.rows());
        let names = self.tables.iter().map(|it| it.category.unwrap_or_default().into());
        let columns = [
            ("category", Values::Texts(names.collect())),
            (HEADER[0], Values::ids(self.row_ids)?),
            (HEADER[1], Values::RANKS),
            (HEADER[2], Values::RANKS),
            (HEADER[3], Values::ids(self.vertex_ids)?),
            (HEADER[4], Values::weights(rows.filter_map(|row| row.distances().last().copied()))),
        ];
        let (count, threads) = (self.tables.len() * self.row_ids.len(), self.threads);
        if self.has_categories() {
            return parquet::write(out, &columns, count, steps_each, threads, |item| {
                steps(item).into_iter()
            });
        }
        let [_, columns @ ..] = columns;
        parquet::write(out, &columns, count, steps_each, threads, |item| {
            steps(item).into_iter().map(|[_, step @ ..]| step)
        })
    }
}
