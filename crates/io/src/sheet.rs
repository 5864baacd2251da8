//! Rows of text cells under named columns, whether from delimited text or from Parquet.

mod columns;
mod delimited;
mod dictionaries;
mod header;
mod heading;
mod layout;
mod numbers;
#[cfg(feature = "parquet")]
mod parquet;
#[cfg(feature = "parquet")]
mod parts;
mod record;
mod rows;

use crate::{Error, Format, Input};
pub(crate) use columns::{Columns, Role, simplified};
pub(crate) use layout::Expected;
pub(crate) use numbers::{NumberColumn, is_number, looks_numeric};
pub(crate) use record::{Delimiter, Record};
use rows::SAMPLE_ROWS;
pub(crate) use rows::Sheet;

impl Sheet {
    pub(crate) fn open(input: Input, expected: &Expected<'_>) -> Result<Self, Error> {
        let has_magic = input.head().starts_with(b"PAR1") && input.head().contains(&0);
        let mut sheet = match expected.format.or(has_magic.then_some(Format::Parquet)) {
            #[cfg(feature = "parquet")]
            Some(Format::Parquet) if !input.parts.is_empty() => parts::open(input)?,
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
}
