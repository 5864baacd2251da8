//! Every type of geometry through both writers, and files that would take without end.

#![cfg(all(feature = "geopackage", feature = "parquet", feature = "xlsx"))]

use std::io::{Cursor, Write};

use knear_graph::Ids;
use knear_io::{Input, geometry::Geometry, watcher::Watcher};
use knear_layer::{
    Cell, CellType, Content, Error, Features, GeometryType, Labels, Layer, PlaceColumns,
    PlaceTable, Purpose, Request, Schema,
};
use zip::{ZipWriter, write::SimpleFileOptions};

const AWKWARD: &str = "it's \"x\"); --";

/// One shape, and a feature with nothing.
struct Pair(Geometry);

impl Features for Pair {
    fn count(&self) -> usize {
        2
    }

    fn geometry(&self, feature: usize) -> Geometry {
        if feature == 0 { self.0.clone() } else { Geometry::default() }
    }

    fn cell(&self, feature: usize, column: usize) -> Cell<'_> {
        match (feature, column) {
            (0, 0) => Cell::Integer(i64::MAX),
            (0, _) => Cell::Text(AWKWARD.into()),
            _ => Cell::Null,
        }
    }
}

fn schema(geometry: GeometryType) -> Schema<'static> {
    let columns = vec![("id".into(), CellType::Integer), (AWKWARD.into(), CellType::Text)];
    Schema { name: AWKWARD, attribution: None, crs: Some("EPSG:2263"), geometry, columns }
}

fn read(bytes: Vec<u8>) -> Result<Layer, Error> {
    let columns = PlaceColumns { name: Some(AWKWARD.into()), ..PlaceColumns::default() };
    let request =
        Request { purpose: Purpose::Places(&columns), layer: None, watcher: Watcher(None) };
    match request.read(Input::from_reader("file", Cursor::new(bytes))?, None, None)? {
        Content::Layer(layer) => Ok(layer),
        Content::Other(input) => match request.read_place_table(input, &Ids::consecutive(0, 0))? {
            PlaceTable::Layer(layer) => Ok(layer),
            PlaceTable::Plain(..) => panic!("it has no geometry"),
        },
    }
}

fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn what_is_written_is_read_back() {
    for (kind, text) in [
        (GeometryType::Point, "POINT (1 2)"),
        (GeometryType::LineString, "LINESTRING (1 2, 3 4)"),
        (GeometryType::MultiLineString, "MULTILINESTRING ((1 2, 3 4), (5 6, 7 8))"),
        (GeometryType::MultiPolygon, "POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 8 4, 8 1, 5 1))"),
    ] {
        let pair = Pair(Geometry::parse(text.as_bytes()).unwrap());
        let (mut package, mut parquet, watcher) = (Vec::new(), Vec::new(), Watcher(None));
        knear_layer::write_geopackage(&schema(kind), &pair, &mut package, &watcher).unwrap();
        knear_layer::write_geoparquet(&schema(kind), &pair, &mut parquet, &watcher).unwrap();
        for bytes in [zipped(&[("a/b.gpkg", &package), ("notes.txt", b"hello")]), package, parquet]
        {
            let mut layer = read(bytes).unwrap();
            let columns = PlaceColumns { name: Some(AWKWARD.into()), ..PlaceColumns::default() };
            let labels = Labels::new(&mut layer, &columns).unwrap();
            assert_eq!(layer.crs.as_deref(), Some("EPSG:2263"));
            assert_eq!(
                [0, 1].map(|at| labels.id(&layer, at)),
                [&i64::MAX.to_string(), "feature/2"]
            );
            assert_eq!([0, 1].map(|at| labels.name(&layer, at)), [Some(AWKWARD), None]);
            assert_eq!([0, 1].map(|at| layer.take_geometry(at)), [Some(pair.0.clone()), None]);
        }
    }
}

#[test]
fn a_view_without_end_is_an_error() {
    for filter in ["", "WHERE n < 0"] {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        let (schema, pair) = (schema(GeometryType::Point), Pair(Geometry::default()));
        knear_layer::write_geopackage(&schema, &pair, &mut file, &Watcher(None)).unwrap();
        let change = format!(
            "PRAGMA foreign_keys = OFF;
             CREATE VIEW v AS WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c)
             SELECT NULL AS geom, n AS id FROM c {filter};
             UPDATE gpkg_geometry_columns SET table_name = 'v'"
        );
        rusqlite::Connection::open(file.path()).unwrap().execute_batch(&change).unwrap();
        let error = read(std::fs::read(file.path()).unwrap()).unwrap_err().to_string();
        assert!(error.contains("yields far more than the file holds"), "{error}");
    }
}

#[test]
fn nesting_has_limits() {
    let collection = r#"{"type":"GeometryCollection","geometries":["#;
    let deep = collection.repeat(50_000) + &"]}".repeat(50_000);
    assert!(read(deep.into()).unwrap_err().to_string().contains("recursion limit"));
    let inner = zipped(&[("b.geojson", b"{}"), ("c.geojson", b"{}")]);
    let error = read(zipped(&[("a.geojson", &inner), ("notes.txt", b"hello")])).unwrap_err();
    assert!(error.to_string().contains("another archive"), "{error}");
}

#[test]
fn a_feed_gives_its_stops_and_platforms() {
    let stops = b"stop_id,stop_lat,stop_lon,location_type\nA,1,2,1\nB,1,2,0\nC,,,3\nD,3,4,\n";
    let mut layer = read(zipped(&[("agency.txt", b"a"), ("stops.txt", stops)])).unwrap();
    let labels = Labels::new(&mut layer, &PlaceColumns::default()).unwrap();
    assert_eq!([0, 1].map(|at| labels.id(&layer, at)), ["B", "D"]);
    assert!(layer.warnings[0].to_string().starts_with("left out 2 of the rows"));
}
