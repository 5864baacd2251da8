//! Parquet with plain types that every reader knows: 64-bit integers, doubles and strings.

use std::{io, sync::Arc};

use bytes::Bytes;
use knear_graph::{Id, Ids, Weight, memory};
use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::column::writer::{ColumnCloseResult, ColumnWriter, get_column_writer};
use parquet::data_type::ByteArray;
use parquet::errors::{ParquetError, Result};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedFileWriter, SerializedPageWriter, TrackedWrite};
use parquet::schema::types::{ColumnDescPtr, Type};

use super::blocks::{ensure_room, in_order};
use crate::Output;

const GROUP_ROWS: usize = 1 << 18;

/// How a column stores the 64-bit keys that it is given.
pub(super) enum Values<'a> {
    /// Keys are positions among `ids` if there are any, else the numbers themselves.
    Integers { ids: Option<&'a Ids>, is_signed: bool },
    /// Keys are bits.
    Floats,
    /// Keys are positions.
    Texts(Vec<ByteArray>),
}

impl<'a> Values<'a> {
    pub(super) const RANKS: Self = Self::Integers { ids: None, is_signed: true };

    pub(super) fn ids(ids: &'a Ids) -> io::Result<Self> {
        let all =
            |fits: fn(i128) -> bool| ids.iter().all(|id| matches!(id, Id::Number(n) if fits(n)));
        let is_signed = all(|number| i64::try_from(number).is_ok());
        if is_signed || all(|number| number >= 0) {
            return Ok(Self::Integers { ids: Some(ids), is_signed });
        }
        let (mut texts, mut tally) = (Vec::new(), memory::Tally::default());
        memory::reserve(&mut texts, ids.len())?;
        for text in ids.iter().map(|id| id.to_string()) {
            tally.add(text.len() + size_of::<ByteArray>())?;
            texts.push(text.into_bytes().into());
        }
        Ok(Self::Texts(texts))
    }

    /// Unsigned only where it must be: some readers have no such type.
    pub(super) fn weights<W: Weight>(mut weights: impl Iterator<Item = W>) -> Self {
        if !W::IS_WHOLE {
            return Self::Floats;
        }
        let is_signed = weights.all(|weight| i64::try_from(weight.to_key()).is_ok());
        Self::Integers { ids: None, is_signed }
    }

    fn field(&self, name: &str) -> Result<Arc<Type>> {
        let (physical, logical) = match self {
            Self::Integers { is_signed: true, .. } => (Physical::INT64, None),
            Self::Integers { .. } => (Physical::INT64, Some(LogicalType::integer(64, false))),
            Self::Floats => (Physical::DOUBLE, None),
            Self::Texts(_) => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        };
        let field = Type::primitive_type_builder(name, physical).with_logical_type(logical);
        field.with_repetition(Repetition::REQUIRED).build().map(Arc::new)
    }

    /// One column of a row group, encoded and compressed.
    fn encode(
        &self,
        keys: impl Iterator<Item = u64>,
        column: ColumnDescPtr,
        properties: Arc<WriterProperties>,
    ) -> Result<(Bytes, ColumnCloseResult)> {
        let mut chunk = TrackedWrite::new(Vec::new());
        let pages = Box::new(SerializedPageWriter::new(&mut chunk));
        let mut writer = get_column_writer(column, properties, pages);
        match (self, &mut writer) {
            (Self::Integers { ids, .. }, ColumnWriter::Int64ColumnWriter(writer)) => {
                let values = keys.map(|key| match ids.map(|ids| ids.id(key as u32)) {
                    Some(Id::Number(number)) => number as i64,
                    _ => key as i64,
                });
                writer.write_batch(&values.collect::<Vec<_>>(), None, None)?
            }
            (Self::Floats, ColumnWriter::DoubleColumnWriter(writer)) => {
                writer.write_batch(&keys.map(f64::from_bits).collect::<Vec<_>>(), None, None)?
            }
            (Self::Texts(texts), ColumnWriter::ByteArrayColumnWriter(writer)) => {
                let values: Vec<_> = keys.map(|key| texts[key as usize].clone()).collect();
                writer.write_batch(&values, None, None)?
            }
            _ => unreachable!("the schema is made from the same values"),
        };
        let closed = writer.close()?;
        Ok((chunk.into_inner()?.into(), closed))
    }
}

/// Writes the rows of the items `0..count`, each of which has about `rows_each`.
pub(super) fn write<const N: usize, R: Iterator<Item = [u64; N]>>(
    out: &mut Output,
    columns: &[(&str, Values<'_>); N],
    count: usize,
    rows_each: usize,
    threads: usize,
    rows_of: impl Fn(usize) -> R + Sync,
) -> io::Result<()> {
    ensure_room(count.saturating_mul(rows_each), GROUP_ROWS, size_of::<[u64; N]>(), threads)?;
    let watcher = out.watcher().clone();
    let mut file = start(out, columns).map_err(unwrapped)?;
    let (descriptors, properties) =
        (file.schema_descr().columns().to_vec(), Arc::clone(file.properties()));
    let encode = |items: std::ops::Range<usize>| {
        let mut rows = Vec::new();
        items.for_each(|item| rows.extend(rows_of(item)));
        let filled = columns.iter().zip(&descriptors).enumerate().filter(|_| !rows.is_empty());
        let chunks = filled.map(|(index, ((_, values), column))| {
            values.encode(rows.iter().map(|row| row[index]), column.clone(), properties.clone())
        });
        chunks.collect::<Result<Vec<_>>>()
    };
    in_order(count, GROUP_ROWS / rows_each.max(1), threads, encode, |done, chunks| {
        chunks.and_then(|chunks| append(&mut file, chunks)).map_err(unwrapped)?;
        watcher.report(done, count)
    })?;
    file.close().map(drop).map_err(unwrapped)
}

fn start<'a>(
    out: &'a mut Output,
    columns: &[(&str, Values<'_>)],
) -> Result<SerializedFileWriter<&'a mut Output>> {
    let fields = columns.iter().map(|(name, values)| values.field(name)).collect::<Result<_>>()?;
    let schema = Type::group_type_builder("schema").with_fields(fields).build()?;
    // A dictionary of numbers takes longer to build than all else, and saves little after Snappy.
    let mut properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_dictionary_enabled(false);
    for &(name, _) in columns.iter().filter(|(_, values)| matches!(values, Values::Texts(_))) {
        properties = properties.set_column_dictionary_enabled(name.into(), true);
    }
    SerializedFileWriter::new(out, schema.into(), properties.build().into())
}

fn append(
    file: &mut SerializedFileWriter<&mut Output>,
    chunks: Vec<(Bytes, ColumnCloseResult)>,
) -> Result<()> {
    if chunks.is_empty() {
        return Ok(());
    }
    let mut group = file.next_row_group()?;
    chunks.into_iter().try_for_each(|(bytes, closed)| group.append_column(&bytes, closed))?;
    group.close().map(drop)
}

/// The caller must still be able to tell a closed pipe.
fn unwrapped(error: ParquetError) -> io::Error {
    match error {
        ParquetError::External(cause) => cause.downcast().map_or_else(io::Error::other, |io| *io),
        error => io::Error::other(error),
    }
}
