//! Geometry as WKB, in a system that the format can state.

use knear_crs::{Crs, Transform};
use knear_io::geometry::{Geometry, Line};

use super::features::{GeometryType, Schema};
use crate::error::{Error, quoted};

pub(super) const WGS_84: &str = "EPSG:4326";
const LITTLE_ENDIAN: u8 = 1;
const POLYGON: u32 = 3;

/// Encodes the geometry of one layer.
pub(super) struct Shapes {
    kind: GeometryType,
    to_wgs84: Option<Transform>,
    /// The least x and y so far, and the greatest.
    pub(super) bounds: Option<[f64; 4]>,
    pub(super) warning: Option<String>,
}

impl Shapes {
    /// Also gives the system as `spell` states it. One that it cannot state gives way to WGS 84.
    pub(super) fn new<T>(schema: &Schema, spell: impl Fn(&str) -> Option<T>) -> (Self, Option<T>) {
        let mut shapes =
            Self { kind: schema.geometry, to_wgs84: None, bounds: None, warning: None };
        let Some(crs) = schema.crs else { return (shapes, None) };
        if let Some(spelled) = spell(crs) {
            return (shapes, Some(spelled));
        }
        shapes.to_wgs84 = Crs::parse(crs).and_then(|crs| Transform::new(&crs, &Crs::wgs84())).ok();
        let outcome = match &shapes.to_wgs84 {
            Some(transform) => {
                let caveat = transform.caveat().map(|it| format!("; {it}")).unwrap_or_default();
                format!("the positions were converted to WGS 84{caveat}")
            }
            None => "the file names none".into(),
        };
        shapes.warning = Some(format!("cannot state the system {}, so {outcome}", quoted(crs)));
        let spelled = shapes.to_wgs84.as_ref().and_then(|_| spell(WGS_84));
        (shapes, spelled)
    }

    /// Adds `geometry` to `out`, or says that it is empty.
    pub(super) fn encode(
        &mut self,
        mut geometry: Geometry,
        out: &mut Vec<u8>,
    ) -> Result<bool, Error> {
        let parts = geometry.lines.iter_mut().chain(geometry.polygons.iter_mut().flatten());
        for position in parts.flatten() {
            if let Some(transform) = &self.to_wgs84 {
                let Some(moved) = transform.apply(*position) else { return Ok(false) };
                *position = moved;
            }
            let [x, y] = *position;
            let [west, south, east, north] = self.bounds.unwrap_or([x, y, x, y]);
            self.bounds = Some([west.min(x), south.min(y), east.max(x), north.max(y)]);
        }
        let code = self.kind.standard().1;
        match (self.kind, &geometry.lines[..], &geometry.polygons[..]) {
            (_, [], []) => return Ok(false),
            (GeometryType::Point, [line], []) if line.len() == 1 => {
                begin(code, out);
                out.extend(line[0].iter().flat_map(|value| value.to_le_bytes()));
            }
            (GeometryType::LineString, [line], []) => {
                begin(code, out);
                run(line, out);
            }
            (GeometryType::MultiLineString, lines, []) => {
                begin(code, out);
                count(lines.len(), out);
                for line in lines {
                    begin(GeometryType::LineString.standard().1, out);
                    run(line, out);
                }
            }
            (GeometryType::MultiPolygon, [], polygons) => {
                begin(code, out);
                count(polygons.len(), out);
                for rings in polygons {
                    begin(POLYGON, out);
                    count(rings.len(), out);
                    rings.iter().for_each(|ring| run(ring, out));
                }
            }
            _ => return Err(GeometryType::misfit()),
        }
        Ok(true)
    }
}

fn begin(code: u32, out: &mut Vec<u8>) {
    out.push(LITTLE_ENDIAN);
    out.extend(code.to_le_bytes());
}

fn count(count: usize, out: &mut Vec<u8>) {
    out.extend((count as u32).to_le_bytes());
}

fn run(line: &Line, out: &mut Vec<u8>) {
    count(line.len(), out);
    out.extend(line.as_flattened().iter().flat_map(|value| value.to_le_bytes()));
}
