//! The rows of a Parquet file, decoded a batch of each column at a time.

mod cells;
mod contain;
mod durations;
mod footer;

use bytes::Bytes;
use parquet::column::reader::ColumnReader;
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};

use knear_graph::{memory, message, message::Hint};

use super::rows::{Rows, SAMPLE_ROWS, Sheet};
use super::{Columns, Record};
use crate::error::{Place, Quoted};
use crate::{Error, Format, Input, Report, error::Fault, input::Packing};
use cells::Meaning;
use contain::contained;

const LIKELY_PAGE_BYTES: i64 = 16 << 20;

struct Column {
    name: String,
    /// None if the column cannot be read, or is not wanted.
    meaning: Option<Meaning>,
    reader: Option<ColumnReader>,
    batch: Record,
}

struct Parquet {
    place: Place,
    packings: Vec<Packing>,
    file: SerializedFileReader<Bytes>,
    columns: Vec<Column>,
    next_group: usize,
    left_in_group: usize,
    batch_rows: std::ops::Range<usize>,
    batch_len: usize,
    row: u64,
}

pub(super) fn open(input: Input) -> Result<Sheet, Error> {
    let (place, packings) = (Place { unit: "row", ..input.place.clone() }, input.packings.clone());
    if !input.head().starts_with(b"PAR1") {
        return Err(
            place.malformed(message!("it does not begin as Parquet does; give its ", Hint::Format))
        );
    }
    // The layout is at the end of the file, and a pipe cannot seek.
    of_bytes(input.into_bytes()?, place, packings)
}

pub(super) fn of_bytes(
    bytes: Vec<u8>,
    place: Place,
    packings: Vec<Packing>,
) -> Result<Sheet, Error> {
    if bytes.ends_with(b"PARE") {
        return Err(place.error(Fault::unsupported("it is encrypted; save it without encryption")));
    }
    let file = footer::open(Bytes::from(bytes)).map_err(|error| unreadable(&place, &error))?;
    let file = file.ok_or_else(|| place.error(Fault::limit(footer::limits())))?;
    let schema = file.metadata().file_metadata().schema_descr();
    let durations = metadata(&file, "ARROW:schema").map(durations::scales).unwrap_or_default();
    let columns = schema.columns().iter().map(|column| Column {
        name: column.path().string(),
        meaning: match durations.get(&column.path().string()) {
            Some(&scale) => Meaning::of(column).map(|_| Meaning::Duration { scale }),
            None => Meaning::of(column),
        },
        reader: None,
        batch: Record::default(),
    });
    let columns: Vec<_> = columns.collect();
    let names = Columns::named(columns.iter().map(|column| column.name.clone()).collect());
    let rows = Parquet {
        place: place.clone(),
        packings,
        file,
        columns,
        next_group: 0,
        left_in_group: 0,
        batch_rows: 0..0,
        batch_len: SAMPLE_ROWS,
        row: 0,
    };
    Ok(Sheet::new(place, names, Box::new(rows)))
}

fn metadata<'a>(file: &'a SerializedFileReader<Bytes>, key: &str) -> Option<&'a str> {
    let entries = file.metadata().file_metadata().key_value_metadata()?;
    entries.iter().find(|entry| entry.key == key)?.value.as_deref()
}

fn unreadable(place: &Place, error: &ParquetError) -> Error {
    let detail: String = error.to_string().chars().take(200).collect();
    if let ParquetError::External(cause) = error
        && let Some(&shortage) = cause.downcast_ref::<memory::OutOfMemory>()
    {
        return place.error(shortage);
    }
    if detail.contains("Disabled feature") || detail.contains("codec type") {
        let message = "its compression is not read; save it with snappy, zstd, gzip, brotli or lz4";
        return place.error(Fault::unsupported(message));
    }
    place.malformed(format!("the file is cut off or damaged ({detail}); export it again"))
}

impl Parquet {
    /// Decodes the next batch, if there is one.
    fn advance(&mut self) -> Result<(), ParquetError> {
        while self.left_in_group == 0 {
            if self.next_group == self.file.num_row_groups() {
                return Ok(());
            }
            let group = self.file.get_row_group(self.next_group)?;
            self.next_group += 1;
            // The decoder takes memory for a page of each column, and cannot be refused.
            let pages = group.metadata().total_byte_size().clamp(0, LIKELY_PAGE_BYTES);
            let room = memory::ensure_room(pages as usize);
            room.map_err(|shortage| ParquetError::External(shortage.into()))?;
            self.left_in_group = group.metadata().num_rows().try_into()?;
            for (index, column) in self.columns.iter_mut().enumerate() {
                column.reader =
                    column.meaning.map(|_| group.get_column_reader(index)).transpose()?;
            }
        }
        let count = self.left_in_group.min(self.batch_len);
        for column in &mut self.columns {
            column.batch = match (&mut column.reader, column.meaning) {
                (Some(reader), Some(meaning)) => cells::read(reader, meaning, count)?,
                _ => Record::default(),
            };
        }
        self.left_in_group -= count;
        self.batch_rows = 0..count;
        Ok(())
    }

    fn check_row_count(&self) -> Result<(), Error> {
        let declared = self.file.metadata().file_metadata().num_rows();
        if u64::try_from(declared) == Ok(self.row) {
            return Ok(());
        }
        let detail = format!("{declared} rows are declared, but it has {}", self.row);
        Err(unreadable(&self.place, &ParquetError::General(detail)))
    }
}

impl Rows for Parquet {
    fn next(&mut self, record: &mut Record) -> Result<bool, Error> {
        if self.batch_rows.is_empty() {
            contained(|| self.advance()).map_err(|error| unreadable(&self.place, &error))?;
        }
        let Some(row) = self.batch_rows.next() else {
            return self.check_row_count().map(|()| false);
        };
        self.row += 1;
        record.clear();
        record.line = self.row;
        self.columns.iter().for_each(|column| record.push(column.batch.cell(row)));
        Ok(true)
    }

    fn narrow(&mut self, wanted: &[usize]) -> Result<(), Error> {
        for (index, column) in self.columns.iter_mut().enumerate() {
            if !wanted.contains(&index) {
                column.meaning = None;
            } else if column.meaning.is_none() {
                return Err(self.place.error(Fault::unsupported(format!(
                    "column {} holds neither plain numbers nor text; convert it, or choose another",
                    Quoted(&column.name)
                ))));
            }
        }
        self.batch_len = 4096;
        Ok(())
    }

    fn is_readable(&self, column: usize) -> bool {
        self.columns[column].meaning.is_some()
    }

    fn is_duration(&self, column: usize) -> bool {
        matches!(self.columns[column].meaning, Some(Meaning::Duration { .. } | Meaning::Interval))
    }

    /// GeoParquet states it in PROJJSON, which has the code of any system that has one.
    fn crs(&self, column: usize) -> Option<String> {
        let about: serde_json::Value = serde_json::from_str(metadata(&self.file, "geo")?).ok()?;
        let Some(crs) = about["columns"].get(&self.columns[column].name)?.get("crs") else {
            return Some("EPSG:4326".into());
        };
        match (crs["id"]["authority"].as_str(), crs["id"]["code"].to_string()) {
            (Some(authority), code) => Some(format!("{authority}:{}", code.trim_matches('"'))),
            (None, _) if crs.is_object() => Some(crs.to_string()),
            (None, _) => crs.as_str().map(Into::into),
        }
    }

    fn report(&self) -> Report {
        Report::new(Format::Parquet, &self.packings)
    }
}
