//! The columns of places that are read only when a user names them. Shared by knear's crates; not a
//! public interface.

use knear_graph::memory::{self, Tally};

use crate::error::{Fault, Place};
use crate::sheet::{NumberColumn, Record, Sheet};
use crate::{Error, Report};

/// Which those columns are.
#[derive(Clone, Copy, Debug, Default)]
pub struct ExtraColumns {
    /// That of how many people each row stands for.
    pub population: Option<usize>,
    /// That of each row's category.
    pub category: Option<usize>,
}

/// Their cells, in the order of the rows.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// Each is finite and not negative.
    pub population: Vec<f64>,
    /// Some may be empty.
    pub categories: Vec<String>,
}

pub(super) struct ExtraReader {
    columns: ExtraColumns,
    numbers: Option<NumberColumn>,
    cells: Extras,
    tally: Tally,
}

impl ExtraReader {
    pub(super) fn new(sheet: &Sheet, columns: ExtraColumns) -> Self {
        let numbers = columns.population.map(|column| NumberColumn::new(sheet, column));
        Self { columns, numbers, cells: Extras::default(), tally: Tally::default() }
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = usize> + use<> {
        self.columns.population.into_iter().chain(self.columns.category)
    }

    pub(super) fn read(&mut self, record: &Record) -> Result<(), Fault> {
        if let Some(numbers) = &mut self.numbers {
            memory::push(&mut self.cells.population, numbers.amount(record)?.to_f64())?;
        }
        if let Some(name) = self.columns.category.map(|column| record.cell(column)) {
            self.tally.add(name.len())?;
            memory::push(&mut self.cells.categories, name.into())?;
        }
        Ok(())
    }

    pub(super) fn finish(self, place: &Place, report: &mut Report) -> Result<Extras, Error> {
        if let Some(numbers) = self.numbers {
            report.warnings.extend(numbers.finish(place)?);
        }
        Ok(self.cells)
    }
}
