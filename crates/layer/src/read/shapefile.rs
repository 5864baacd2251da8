//! Shapefiles: geometry in `.shp`, an index in `.shx`, columns in `.dbf`, the system in `.prj`, and
//! the encoding in `.cpg`.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use knear_io::Input;
use knear_io::geometry::{Geometry, Line};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::archive::{Archive, split_extension};
use super::contain::contained;
use super::dbase::Dbase;
use super::request::{Holds, Request};
use crate::{Error, Layer};

pub(super) const HEADER_BYTES: usize = 100;
const WHAT: &str = "shapefile";

/// The files that go with a `.shp`.
trait Companions {
    fn open(&mut self, extension: &str) -> Result<Option<Box<dyn Read + '_>>, Error>;

    fn bytes(&mut self, extension: &str) -> Result<Option<Vec<u8>>, Error> {
        let Some(mut file) = self.open(extension)? else { return Ok(None) };
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(|error| Error::reading(WHAT, error))?;
        Ok(Some(bytes))
    }

    fn text(&mut self, extension: &str) -> Result<Option<String>, Error> {
        let Some(bytes) = self.bytes(extension)? else { return Ok(None) };
        let text = encoding_rs::UTF_8.decode(&bytes).0;
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0');
        Ok((!text.is_empty()).then(|| text.into()))
    }
}

struct Beside<'a>(Option<&'a Path>);

impl Companions for Beside<'_> {
    fn open(&mut self, extension: &str) -> Result<Option<Box<dyn Read + '_>>, Error> {
        let Some(path) = self.0 else { return Ok(None) };
        let paths = [extension.into(), extension.to_uppercase()].map(|it| path.with_extension(it));
        let Some(path) = paths.iter().find(|path| path.is_file()) else { return Ok(None) };
        let named =
            |error: io::Error| io::Error::new(error.kind(), format!(".{extension}: {error}"));
        Ok(Some(Box::new(BufReader::new(File::open(path).map_err(named)?))))
    }
}

struct Zipped<'a>(&'a mut Archive, &'a str);

impl Companions for Zipped<'_> {
    fn open(&mut self, extension: &str) -> Result<Option<Box<dyn Read + '_>>, Error> {
        let member = self.0.member(&format!("{}.{extension}", self.1))?;
        Ok(member.map(|member| Box::new(BufReader::new(member)) as _))
    }
}

pub(super) fn read_beside(
    input: Input,
    path: Option<&Path>,
    request: &Request,
) -> Result<Layer, Error> {
    if matches!(input.extension(), Some("shx" | "dbf" | "prj")) {
        return Err(Error::input("this is a part of a shapefile; give the .shp file beside it"));
    }
    read(&input.into_bytes()?, &mut Beside(path), request)
}

pub(super) fn read_zipped(
    archive: &mut Archive,
    path: &str,
    request: &Request,
) -> Result<Layer, Error> {
    read(&archive.bytes(path)?, &mut Zipped(archive, split_extension(path).0), request)
}

/// What the start of a file says that it holds, if it is a shapefile.
pub(super) fn holds(head: &[u8]) -> Holds {
    match head.get(32).filter(|_| head.starts_with(&[0, 0, 0x27, 0x0a])) {
        Some(3 | 13 | 23) => Holds::Lines,
        Some(_) => Holds::Places,
        None => Holds::Anything,
    }
}

fn read(shapes: &[u8], others: &mut dyn Companions, request: &Request) -> Result<Layer, Error> {
    let (index, crs, code_page) = (others.bytes("shx")?, others.text("prj")?, others.text("cpg")?);
    std::iter::once(shapes).chain(index.as_deref()).try_for_each(check_length)?;
    let mut table = others.open("dbf")?.map(|it| Dbase::new(it, code_page, request)).transpose()?;
    let mut layer = Layer::new(WHAT, table.as_ref().map(Dbase::names).unwrap_or_default());
    layer.crs = crs;
    contained(WHAT, || {
        let damaged = |error| Error::damaged(WHAT, error);
        let reader = match &index {
            Some(index) => ShapeReader::with_shx(Cursor::new(shapes), Cursor::new(index)),
            None => ShapeReader::new(Cursor::new(shapes)),
        };
        // An index could name one large shape over and over.
        let mut room = shapes.len() / size_of::<[f64; 2]>();
        for (number, shape) in reader.map_err(damaged)?.iter_shapes().enumerate() {
            request.report(number, table.as_ref().map_or(0, Dbase::len))?;
            let geometry = geometry(shape.map_err(damaged)?).ok_or_else(|| {
                layer.refuse_next("is a multipatch; convert it to polygons".into())
            })?;
            let parts = geometry.lines.iter().chain(geometry.polygons.iter().flatten());
            let rest = room.checked_sub(parts.map(|part| part.len()).sum());
            room = rest.ok_or_else(|| Error::damaged(WHAT, "its shapes overlap"))?;
            if table.as_mut().map_or(Ok(true), |table| table.read_row(&mut layer))? {
                layer.push_feature(geometry)?;
            }
        }
        Ok(())
    })?;
    match table {
        Some(table) => table.finish(&mut layer)?,
        None => layer.warnings.push("found no .dbf file beside it, so it has no columns".into()),
    }
    Ok(layer)
}

/// A `.shp` or `.shx` states its length, so a cut between two records shows.
fn check_length(file: &[u8]) -> Result<(), Error> {
    let words = file.get(24..HEADER_BYTES).and_then(|rest| rest.first_chunk());
    match words.map(|&words| 2 * u64::from(u32::from_be_bytes(words))) {
        Some(stated) if (HEADER_BYTES as u64..=file.len() as u64).contains(&stated) => Ok(()),
        _ => Err(Error::damaged(WHAT, "it is not as long as its header says")),
    }
}

fn geometry(shape: Shape) -> Option<Geometry> {
    Some(match shape {
        Shape::NullShape => Geometry::default(),
        Shape::Point(it) => points(&[it]),
        Shape::PointM(it) => points(&[it]),
        Shape::PointZ(it) => points(&[it]),
        Shape::Multipoint(it) => points(it.points()),
        Shape::MultipointM(it) => points(it.points()),
        Shape::MultipointZ(it) => points(it.points()),
        Shape::Polyline(it) => lines(it.parts()),
        Shape::PolylineM(it) => lines(it.parts()),
        Shape::PolylineZ(it) => lines(it.parts()),
        Shape::Polygon(it) => area(it.rings()),
        Shape::PolygonM(it) => area(it.rings()),
        Shape::PolygonZ(it) => area(it.rings()),
        Shape::Multipatch(_) => return None,
    })
}

fn line(points: &[impl HasXY]) -> Option<Line> {
    (!points.is_empty()).then(|| points.iter().map(|point| [point.x(), point.y()]).collect())
}

fn points(points: &[impl HasXY]) -> Geometry {
    // An empty point is written as NaN, or as the least float.
    let placed = points.iter().filter(|point| point.x() > -1e38);
    Geometry { lines: placed.map(|it| vec![[it.x(), it.y()]]).collect(), ..Geometry::default() }
}

fn lines(parts: &[Vec<impl HasXY>]) -> Geometry {
    Geometry { lines: parts.iter().filter_map(|part| line(part)).collect(), ..Geometry::default() }
}

/// Rings come in any order, and not always turned as they should be. So they stay together: what
/// lies inside an odd number of them is inside.
fn area(rings: &[PolygonRing<impl HasXY>]) -> Geometry {
    let rings: Vec<_> = rings.iter().filter_map(|ring| line(ring.points())).collect();
    Geometry {
        polygons: Vec::from_iter((!rings.is_empty()).then_some(rings)),
        ..Geometry::default()
    }
}
