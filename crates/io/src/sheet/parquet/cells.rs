//! The values of a Parquet column as text that loses nothing.

use std::fmt::Write;

use parquet::basic::{ConvertedType, LogicalType, Type};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::{ParquetError, Result};
use parquet::schema::types::ColumnDescriptor;

use crate::sheet::Record;

/// What a column's stored values stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Plain,
    Unsigned,
    Decimal {
        scale: i32,
    },
    /// A count of seconds with `scale` decimal places.
    Duration {
        scale: i32,
    },
    /// Months, days and milliseconds.
    Interval,
}

impl Meaning {
    /// None for what is neither a number nor a name: lists, dates and the like.
    pub(super) fn of(column: &ColumnDescriptor) -> Option<Self> {
        use ConvertedType::*;
        if column.max_rep_level() > 0 || column.physical_type() == Type::INT96 {
            return None;
        }
        match (column.converted_type(), column.logical_type_ref()) {
            (UINT_8 | UINT_16 | UINT_32 | UINT_64, _) => Some(Self::Unsigned),
            (INTERVAL, _) => Some(Self::Interval),
            (DECIMAL, _) => Some(Self::Decimal { scale: column.type_scale() }),
            (INT_8 | INT_16 | INT_32 | INT_64 | UTF8 | ENUM, _)
            | (
                NONE,
                None
                | Some(LogicalType::Uuid | LogicalType::Geometry(_) | LogicalType::Geography(_)),
            ) => Some(Self::Plain),
            _ => None,
        }
    }

    fn integer(self, value: i128, cell: &mut String) {
        cell.push_str(itoa::Buffer::new().format(value));
        if let Self::Decimal { scale: scale @ 1.. } | Self::Duration { scale: scale @ 1.. } = self {
            *cell = match 10i128.checked_pow(scale as u32).filter(|unit| value % unit == 0) {
                Some(unit) => (value / unit).to_string(),
                None => format!("{cell}e-{scale}"),
            };
        }
    }

    fn bytes(self, bytes: &[u8], cell: &mut String) {
        match (self, str::from_utf8(bytes)) {
            (Self::Decimal { .. }, _) if (1..=16).contains(&bytes.len()) => {
                let top = i128::from(bytes[0] as i8);
                self.integer(
                    bytes[1..].iter().fold(top, |high, &low| high << 8 | i128::from(low)),
                    cell,
                );
            }
            (Self::Decimal { .. }, _) => cell.push_str("a decimal beyond 128 bits"),
            (_, Ok(text)) => cell.push_str(text),
            _ => hexadecimal(bytes, cell),
        }
    }
}

fn hexadecimal(bytes: &[u8], cell: &mut String) {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    cell.extend(digits.filter_map(|digit| char::from_digit(digit.into(), 16)));
}

fn interval(bytes: &[u8], cell: &mut String) {
    match bytes.as_chunks().0 {
        &[[0, 0, 0, 0], days, milliseconds] => {
            let [days, rest] = [days, milliseconds].map(|it| i128::from(u32::from_le_bytes(it)));
            Meaning::Duration { scale: 3 }.integer(days * 86_400_000 + rest, cell);
        }
        _ => cell.push_str("an interval of months"),
    }
}

/// NaN is how pandas marks a gap, so it is left empty.
fn float(value: f64, cell: &mut String) {
    if value.fract() == 0.0 && value.abs() < 1e15 {
        cell.push_str(itoa::Buffer::new().format(value as i64));
    } else if !value.is_nan() {
        write!(cell, "{value:?}").expect("a string takes any write");
    }
}

/// The next `count` values of a column, as the cells of one record. A null is an empty cell.
pub(super) fn read(reader: &mut ColumnReader, meaning: Meaning, count: usize) -> Result<Record> {
    let is_unsigned = meaning == Meaning::Unsigned;
    match reader {
        ColumnReader::BoolColumnReader(reader) => read_as(reader, count, |&value, cell| {
            cell.push_str(if value { "true" } else { "false" })
        }),
        ColumnReader::Int32ColumnReader(reader) => read_as(reader, count, |&value, cell| {
            meaning.integer(if is_unsigned { (value as u32).into() } else { value.into() }, cell);
        }),
        ColumnReader::Int64ColumnReader(reader) => read_as(reader, count, |&value, cell| {
            meaning.integer(if is_unsigned { (value as u64).into() } else { value.into() }, cell);
        }),
        ColumnReader::FloatColumnReader(reader) => {
            read_as(reader, count, |&value, cell| float(value.into(), cell))
        }
        ColumnReader::DoubleColumnReader(reader) => {
            read_as(reader, count, |&value, cell| float(value, cell))
        }
        ColumnReader::ByteArrayColumnReader(reader) => {
            read_as(reader, count, |value, cell| meaning.bytes(value.data(), cell))
        }
        ColumnReader::FixedLenByteArrayColumnReader(reader) => {
            read_as(reader, count, |value, cell| match meaning {
                Meaning::Plain => hexadecimal(value.data(), cell),
                Meaning::Interval => interval(value.data(), cell),
                _ => meaning.bytes(value.data(), cell),
            })
        }
        _ => Err(ParquetError::General("a column is not of its declared type".into())),
    }
}

fn read_as<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    count: usize,
    format: impl Fn(&T::T, &mut String),
) -> Result<Record> {
    let (mut levels, mut values) = (Vec::new(), Vec::new());
    if reader.read_records(count, Some(&mut levels), None, &mut values)?.0 != count {
        return Err(ParquetError::General("a column has fewer rows than are declared".into()));
    }
    // Only rows at the deepest level have a value. A column that allows no nulls has no levels.
    let present = levels.iter().max().filter(|_| !values.is_empty());
    let (mut cells, mut cell, mut values) = (Record::default(), String::new(), values.iter());
    for row in 0..count {
        cell.clear();
        if levels.get(row) == present
            && let Some(value) = values.next()
        {
            format(value, &mut cell);
        }
        cells.push(&cell);
    }
    Ok(cells)
}
