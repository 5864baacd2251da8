//! Parquet with plain types that every reader knows: 64-bit integers, doubles and strings.

use std::{io, sync::Arc};

use knear_graph::{Id, Ids, Weight};
use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{ByteArray, ByteArrayType, DoubleType, Int64Type};
use parquet::errors::{ParquetError, Result};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type;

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

    pub(super) fn ids(ids: &'a Ids) -> Self {
        let all =
            |fits: fn(i128) -> bool| ids.iter().all(|id| matches!(id, Id::Number(n) if fits(n)));
        let is_signed = all(|number| i64::try_from(number).is_ok());
        if is_signed || all(|number| number >= 0) {
            Self::Integers { ids: Some(ids), is_signed }
        } else {
            Self::Texts(ids.iter().map(|id| id.to_string().into_bytes().into()).collect())
        }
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

    fn write(
        &self,
        keys: impl Iterator<Item = u64>,
        column: &mut SerializedColumnWriter<'_>,
    ) -> Result<usize> {
        match self {
            Self::Integers { ids, .. } => {
                let values = keys.map(|key| match ids.map(|ids| ids.id(key as u32)) {
                    Some(Id::Number(number)) => number as i64,
                    _ => key as i64,
                });
                column.typed::<Int64Type>().write_batch(&values.collect::<Vec<_>>(), None, None)
            }
            Self::Floats => {
                let values: Vec<_> = keys.map(f64::from_bits).collect();
                column.typed::<DoubleType>().write_batch(&values, None, None)
            }
            Self::Texts(texts) => {
                let values: Vec<_> = keys.map(|key| texts[key as usize].clone()).collect();
                column.typed::<ByteArrayType>().write_batch(&values, None, None)
            }
        }
    }
}

pub(super) fn write<const N: usize>(
    out: &mut Output,
    columns: &[(&str, Values<'_>); N],
    rows: impl Iterator<Item = [u64; N]>,
) -> io::Result<()> {
    write_groups(out, columns, rows).map_err(|error| match error {
        // The caller must still be able to tell a closed pipe.
        ParquetError::External(cause) => cause.downcast().map_or_else(io::Error::other, |io| *io),
        error => io::Error::other(error),
    })
}

fn write_groups<const N: usize>(
    out: &mut Output,
    columns: &[(&str, Values<'_>); N],
    rows: impl Iterator<Item = [u64; N]>,
) -> Result<()> {
    let fields = columns.iter().map(|(name, values)| values.field(name)).collect::<Result<_>>()?;
    let schema = Type::group_type_builder("schema").with_fields(fields).build()?;
    // A dictionary of numbers takes longer to build than all else, and saves little after Snappy.
    let plain = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_dictionary_enabled(false);
    let texts = columns.iter().filter(|(_, values)| matches!(values, Values::Texts(_)));
    let properties = texts
        .fold(plain, |so_far, &(name, _)| so_far.set_column_dictionary_enabled(name.into(), true))
        .build();
    let mut file = SerializedFileWriter::new(out, schema.into(), properties.into())?;
    let mut rows = rows.peekable();
    while rows.peek().is_some() {
        let batch: Vec<_> = rows.by_ref().take(GROUP_ROWS).collect();
        let mut group = file.next_row_group()?;
        for (index, (_, values)) in columns.iter().enumerate() {
            let mut column = group.next_column()?.expect("the schema has a field for each column");
            values.write(batch.iter().map(|row| row[index]), &mut column)?;
            column.close()?;
        }
        group.close()?;
    }
    file.close().map(drop)
}
