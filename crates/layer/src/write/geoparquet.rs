//! Version 1.1 of GeoParquet, with geometry as WKB.

use std::io::{self, Write};
use std::{ops::Range, sync::Arc};

use knear_io::watcher::Watcher;
use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{ByteArray, ByteArrayType, DataType, DoubleType, Int64Type};
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::types::Type;
use serde_json::json;

use super::features::{Cell, CellType, Features, Schema};
use super::shapes::Shapes;
use crate::Error;

const GEOMETRY: &str = "geometry";

type Out<'a> = &'a mut (dyn Write + Send);

/// Writes `features`, and returns what a user should hear of it.
pub fn write_geoparquet(
    schema: &Schema,
    features: &dyn Features,
    out: Out,
    watcher: &Watcher,
) -> Result<Option<String>, Error> {
    let (mut shapes, crs) = Shapes::new(schema, knear_crs::to_projjson);
    let mut file = start(schema, out).map_err(failed)?;
    for first in (0..features.count()).step_by(features.batch_len()) {
        watcher.report(first, features.count())?;
        let rows = first..features.count().min(first + features.batch_len());
        let mut group = file.next_row_group().map_err(failed)?;
        for (column, &(_, kind)) in schema.columns.iter().enumerate() {
            write_cells(&mut group, kind, rows.clone(), |row| features.cell(row, column))?;
        }
        write_column::<ByteArrayType>(&mut group, rows, |row| {
            let mut bytes = Vec::new();
            Ok(shapes.encode(features.geometry(row), &mut bytes)?.then(|| bytes.into()))
        })?;
        group.close().map_err(failed)?;
    }
    let types = [schema.geometry.standard().0];
    let mut column = json!({"encoding": "WKB", "geometry_types": types, "crs": crs});
    if let Some(bounds) = shapes.bounds {
        column["bbox"] = json!(bounds);
    }
    let about =
        json!({"version": "1.1.0", "primary_column": GEOMETRY, "columns": {GEOMETRY: column}});
    file.append_key_value_metadata(KeyValue::new("geo".into(), about.to_string()));
    if let Some(attribution) = schema.attribution {
        file.append_key_value_metadata(KeyValue::new("attribution".into(), attribution.to_owned()));
    }
    file.close().map_err(failed)?;
    Ok(shapes.warning)
}

fn start<'a>(schema: &Schema, out: Out<'a>) -> Result<SerializedFileWriter<Out<'a>>, ParquetError> {
    let columns = schema.columns.iter().map(|(name, kind)| match kind {
        CellType::Integer => (name.as_str(), Physical::INT64, None),
        CellType::Real => (name.as_str(), Physical::DOUBLE, None),
        CellType::Text => (name.as_str(), Physical::BYTE_ARRAY, Some(LogicalType::String)),
    });
    // A dictionary takes long to build, and saves little but on text.
    let mut properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_dictionary_enabled(false);
    let mut fields = Vec::new();
    for (name, physical, logical) in columns.chain([(GEOMETRY, Physical::BYTE_ARRAY, None)]) {
        properties = properties.set_column_dictionary_enabled(name.into(), logical.is_some());
        let field = Type::primitive_type_builder(name, physical).with_logical_type(logical);
        fields.push(Arc::new(field.with_repetition(Repetition::OPTIONAL).build()?));
    }
    let root = Type::group_type_builder("schema").with_fields(fields).build()?;
    SerializedFileWriter::new(out, root.into(), properties.build().into())
}

fn write_cells<'a>(
    group: &mut SerializedRowGroupWriter<Out>,
    kind: CellType,
    rows: Range<usize>,
    cell: impl Fn(usize) -> Cell<'a>,
) -> Result<(), Error> {
    fn absent<T>(cell: &Cell) -> Result<Option<T>, Error> {
        let misfit = || Error::input("a value is not of its column's type");
        if *cell == Cell::Null { Ok(None) } else { Err(misfit()) }
    }
    match kind {
        CellType::Integer => write_column::<Int64Type>(group, rows, |row| match cell(row) {
            Cell::Integer(number) => Ok(Some(number)),
            other => absent(&other),
        }),
        CellType::Real => write_column::<DoubleType>(group, rows, |row| match cell(row) {
            Cell::Real(number) => Ok(Some(number)),
            other => absent(&other),
        }),
        CellType::Text => write_column::<ByteArrayType>(group, rows, |row| match cell(row) {
            Cell::Text(text) => Ok(Some(ByteArray::from(&*text))),
            other => absent(&other),
        }),
    }
}

fn write_column<T: DataType>(
    group: &mut SerializedRowGroupWriter<Out>,
    rows: Range<usize>,
    mut value: impl FnMut(usize) -> Result<Option<T::T>, Error>,
) -> Result<(), Error> {
    let (mut values, mut levels) = (Vec::new(), Vec::new());
    for row in rows {
        let value = value(row)?;
        levels.push(i16::from(value.is_some()));
        values.extend(value);
    }
    let mut column = group.next_column().map_err(failed)?.expect("the schema has each column");
    column.typed::<T>().write_batch(&values, Some(&levels), None).map_err(failed)?;
    column.close().map_err(failed)
}

/// The caller must still be able to tell a closed pipe.
fn failed(error: ParquetError) -> Error {
    Error::Io(match error {
        ParquetError::External(cause) => cause.downcast().map_or_else(io::Error::other, |io| *io),
        error => io::Error::other(error),
    })
}
