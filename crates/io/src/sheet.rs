//! Rows of text cells under named columns, whether from delimited text or from Parquet.

mod columns;
mod delimited;
mod dictionaries;
mod header;
mod layout;
mod numbers;
#[cfg(feature = "parquet")]
mod parquet;
mod record;

use crate::{Error, ErrorKind, Format, Input, Report, error::Place};
pub(crate) use columns::{Columns, Role, simplified};
pub(crate) use layout::Expected;
pub(crate) use numbers::{NumberColumn, is_number, looks_numeric};
pub(crate) use record::{Delimiter, Record};

/// How many rows are looked at before columns are chosen.
const SAMPLE_ROWS: usize = 200;

trait Rows {
    /// Fills `record` with the next row, if there is one.
    fn next(&mut self, record: &mut Record) -> Result<bool, Error>;

    /// Allows all other cells to be left empty from now on.
    fn narrow(&mut self, _columns: &[usize]) -> Result<(), Error> {
        Ok(())
    }

    fn report(&self) -> Report;
}

pub(crate) struct Sheet {
    pub(crate) place: Place,
    pub(crate) columns: Columns,
    /// The first rows.
    pub(crate) sample: Vec<Record>,
    delimiter: Option<Delimiter>,
    rows: Box<dyn Rows>,
}

impl Sheet {
    pub(crate) fn open(input: Input, expected: &Expected<'_>) -> Result<Self, Error> {
        let has_magic = input.head().starts_with(b"PAR1") && input.head().contains(&0);
        let mut sheet = match expected.format.or(has_magic.then_some(Format::Parquet)) {
            #[cfg(feature = "parquet")]
            Some(Format::Parquet) => parquet::open(input)?,
            #[cfg(not(feature = "parquet"))]
            Some(format @ Format::Parquet) => return Err(input.place.error(format.left_out())),
            _ => delimited::open(input, expected)?,
        };
        let mut record = Record::default();
        while sheet.sample.len() < SAMPLE_ROWS && sheet.rows.next(&mut record)? {
            sheet.sample.push(std::mem::take(&mut record));
        }
        dictionaries::expand(sheet)
    }

    /// A reader of the numbers in `column`.
    pub(crate) fn numbers(&self, column: usize) -> NumberColumn {
        NumberColumn::new(self, column)
    }

    /// Visits every row. Only the cells of `columns` are sure to be filled.
    pub(crate) fn for_each(
        mut self,
        columns: &[usize],
        mut visit: impl FnMut(&Record) -> Result<(), ErrorKind>,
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
