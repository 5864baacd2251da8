//! FlatGeobuf: a header, an index that is of no use here, and one buffer for each feature.

use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{ColumnType, GeometryType, Header};
use knear_io::geometry::{Geometry, Line};

use super::contain::contained;
use super::request::Request;
use crate::error::quoted;
use crate::{Error, Layer};

const WHAT: &str = "FlatGeobuf file";

pub(super) fn read(bytes: &[u8], request: &Request) -> Result<Layer, Error> {
    match bytes {
        [b'f', b'g', b'b', 3, b'f', b'g', b'b', _, rest @ ..] => {
            contained(WHAT, || read_features(rest, request))
        }
        [b'f', b'g', b'b', version, b'f', ..] if *version != 3 => Err(Error::input(format!(
            "this is version {version} of FlatGeobuf, and only 3 is read; export it again"
        ))),
        _ => Err(damaged("it does not begin as one does")),
    }
}

fn damaged(detail: impl std::fmt::Display) -> Error {
    Error::damaged(WHAT, detail)
}

fn take<'a>(rest: &mut &'a [u8], count: usize) -> Result<&'a [u8], Error> {
    rest.split_off(..count).ok_or_else(|| damaged("it ends early"))
}

fn take_array<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N], Error> {
    take(rest, N)?.try_into().map_err(damaged)
}

/// The next buffer, with the length that stands before it.
fn take_buffer<'a>(rest: &mut &'a [u8]) -> Result<&'a [u8], Error> {
    let length = u32::from_le_bytes(take_array(&mut &**rest)?);
    take(rest, (length as usize).saturating_add(size_of::<u32>()))
}

fn read_features(mut rest: &[u8], request: &Request) -> Result<Layer, Error> {
    let buffer = take_buffer(&mut rest)?;
    let header = flatgeobuf::size_prefixed_root_as_header(buffer).map_err(damaged)?;
    // 0 stands for a number that was not known when the file was begun.
    let count = usize::try_from(header.features_count()).ok().filter(|&count| count <= rest.len());
    let count = count.ok_or_else(|| damaged("it ends early"))?;
    if count > 0 && header.index_node_size() > 0 {
        take(&mut rest, PackedRTree::index_size(count, header.index_node_size().max(2)))?;
    }
    let columns = || header.columns().into_iter().flatten();
    let mut layer = Layer::new("FlatGeobuf", columns().map(|it| it.name().into()).collect());
    layer.crs = crs(&header);
    let columns: Vec<_> = columns().map(|it| (it.type_(), request.needs(it.name()))).collect();
    while !rest.is_empty() {
        request.report(layer.len(), count)?;
        let buffer = take_buffer(&mut rest)?;
        let feature = flatgeobuf::size_prefixed_root_as_feature(buffer).map_err(damaged)?;
        if feature.columns().is_some_and(|own| !own.is_empty()) {
            return Err(layer.refuse_next("has columns of its own; export the layer again".into()));
        }
        read_cells(feature.properties().map_or(&[], |it| it.bytes()), &columns, &mut layer)?;
        let mut collector = Collector { geometry: Geometry::default(), room: buffer.len() };
        if let Some(stored) = feature.geometry() {
            let collected = collector.collect(&stored, header.geometry_type());
            collected.map_err(|problem| layer.refuse_next(problem))?;
        }
        layer.push_feature(collector.geometry)?;
    }
    if count > 0 && count != layer.len() {
        return Err(damaged(format!("it has {} of its {count} features", layer.len())));
    }
    Ok(layer)
}

/// The code if that is known here, and else the definition.
fn crs(header: &Header) -> Option<String> {
    let crs = header.crs()?;
    let code = (crs.code() != 0).then(|| crs.code().to_string());
    let code = code.or(crs.code_string().map(Into::into));
    let code = code.map(|code| format!("{}:{code}", crs.org().unwrap_or("EPSG")));
    let known = code.clone().filter(|code| knear_crs::Crs::parse(code).is_ok());
    known.or(crs.wkt().filter(|wkt| !wkt.is_empty()).map(Into::into)).or(code)
}

fn read_cells(
    mut rest: &[u8],
    columns: &[(ColumnType, bool)],
    layer: &mut Layer,
) -> Result<(), Error> {
    let rest = &mut rest;
    // Some writers pad with a byte.
    while rest.len() > 1 {
        let column = usize::from(u16::from_le_bytes(take_array(rest)?));
        let &(kind, is_needed) =
            columns.get(column).ok_or_else(|| damaged("a cell has no column"))?;
        let cell = match kind {
            ColumnType::Bool => (take_array(rest)? != [0]).to_string(),
            ColumnType::Byte => i8::from_le_bytes(take_array(rest)?).to_string(),
            ColumnType::UByte => u8::from_le_bytes(take_array(rest)?).to_string(),
            ColumnType::Short => i16::from_le_bytes(take_array(rest)?).to_string(),
            ColumnType::UShort => u16::from_le_bytes(take_array(rest)?).to_string(),
            ColumnType::Int => i32::from_le_bytes(take_array(rest)?).to_string(),
            ColumnType::UInt => u32::from_le_bytes(take_array(rest)?).to_string(),
            ColumnType::Long => i64::from_le_bytes(take_array(rest)?).to_string(),
            ColumnType::ULong => u64::from_le_bytes(take_array(rest)?).to_string(),
            ColumnType::Float => {
                f32::from_le_bytes(take_array(rest)?).to_string().replace("NaN", "")
            }
            ColumnType::Double => {
                f64::from_le_bytes(take_array(rest)?).to_string().replace("NaN", "")
            }
            ColumnType::String | ColumnType::Json | ColumnType::DateTime | ColumnType::Binary => {
                String::from_utf8_lossy(&take_buffer(rest)?[size_of::<u32>()..]).into()
            }
            _ => return Err(damaged(format!("{} has no type", quoted(&layer.names[column])))),
        };
        if is_needed {
            layer.push_cell(column, &cell)?;
        }
    }
    Ok(())
}

struct Collector {
    geometry: Geometry,
    /// The bytes of the feature that no part has used. Parts could share theirs without end.
    room: usize,
}

impl Collector {
    /// The buffer was checked to nest at most 64 deep.
    fn collect(&mut self, stored: &flatgeobuf::Geometry, kind: GeometryType) -> Result<(), String> {
        let broken = || "has a damaged geometry; export the layer again".to_owned();
        let values = stored.xy().unwrap_or_default();
        self.room =
            self.room.checked_sub(1 + values.len() * size_of::<f64>()).ok_or_else(broken)?;
        let points: Line =
            (0..values.len() / 2).map(|at| [values.get(2 * at), values.get(2 * at + 1)]).collect();
        let runs = || {
            let ends = stored.ends().into_iter().flatten().map(|end| end as usize);
            let (mut runs, mut start) = (Vec::new(), 0);
            for end in ends.chain([points.len()]) {
                let run = points.get(start..end).ok_or_else(broken)?;
                runs.extend((!run.is_empty()).then(|| run.to_vec()));
                start = end;
            }
            Ok::<_, String>(runs)
        };
        let mut parts = stored.parts().into_iter().flatten();
        match if kind == GeometryType::Unknown { stored.type_() } else { kind } {
            GeometryType::Point | GeometryType::MultiPoint => {
                let placed = points.iter().filter(|point| !point[0].is_nan());
                self.geometry.lines.extend(placed.map(|&point| vec![point]));
            }
            GeometryType::LineString | GeometryType::MultiLineString => {
                self.geometry.lines.extend(runs()?);
            }
            GeometryType::Polygon => {
                self.geometry.polygons.extend(Some(runs()?).filter(|rings| !rings.is_empty()));
            }
            GeometryType::MultiPolygon => {
                parts.try_for_each(|part| self.collect(&part, GeometryType::Polygon))?;
            }
            GeometryType::GeometryCollection => {
                parts.try_for_each(|part| self.collect(&part, GeometryType::Unknown))?;
            }
            other => return Err(format!("is a {other:?}; convert it to lines or polygons")),
        }
        Ok(())
    }
}
