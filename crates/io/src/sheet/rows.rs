//! An open table, and where its rows come from.

use super::{Columns, Delimiter, Record};
use crate::error::{Fault, Place};
use crate::{Error, Report};

/// How many rows are looked at before columns are chosen.
pub(super) const SAMPLE_ROWS: usize = 200;

pub(super) trait Rows {
    /// Fills `record` with the next row, if there is one.
    fn next(&mut self, record: &mut Record) -> Result<bool, Error>;

    /// Allows all other cells to be left empty from now on.
    fn narrow(&mut self, _columns: &[usize]) -> Result<(), Error> {
        Ok(())
    }

    /// Whether a column is of a type that has cells.
    fn is_readable(&self, _column: usize) -> bool {
        true
    }

    /// Whether a column's type says that its cells are seconds.
    fn is_duration(&self, _column: usize) -> bool {
        false
    }

    /// The coordinate reference system of a geometry column, if the file states one.
    fn crs(&self, _column: usize) -> Option<String> {
        None
    }

    fn report(&self) -> Report;
}

pub(crate) struct Sheet {
    pub(crate) place: Place,
    pub(crate) columns: Columns,
    /// The first rows.
    pub(crate) sample: Vec<Record>,
    pub(super) delimiter: Option<Delimiter>,
    pub(super) rows: Box<dyn Rows>,
}

impl Sheet {
    pub(super) fn new(place: Place, columns: Columns, rows: Box<dyn Rows>) -> Self {
        Self { place, columns, sample: Vec::new(), delimiter: None, rows }
    }

    pub(crate) fn is_duration(&self, column: usize) -> bool {
        self.rows.is_duration(column)
    }

    pub(crate) fn is_readable(&self, column: usize) -> bool {
        self.rows.is_readable(column)
    }

    pub(crate) fn crs(&self, column: usize) -> Option<String> {
        self.rows.crs(column)
    }

    /// Visits every row. Only the cells of `columns` are sure to be filled.
    pub(crate) fn for_each(
        mut self,
        columns: &[usize],
        mut visit: impl FnMut(&Record) -> Result<(), Fault>,
    ) -> Result<Report, Error> {
        let mut visit =
            |record: &Record| visit(record).map_err(|kind| self.place.at(record.line).error(kind));
        self.rows.narrow(columns)?;
        self.sample.iter().try_for_each(&mut visit)?;
        let mut record = Record::default();
        while self.rows.next(&mut record)? {
            visit(&record)?;
        }
        Ok(self.rows.report())
    }
}
