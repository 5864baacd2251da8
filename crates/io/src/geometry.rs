//! Geometry as WKT or WKB. Shared by knear's crates; not a public interface.

use geozero::error::{GeozeroError, Result as Processed};
use geozero::{GeomProcessor, GeozeroGeometry, wkb, wkt::Wkt};

/// How deep collections may nest.
const MAX_NESTING: usize = 32;

/// A run of `[x, y]` positions.
pub type Line = Vec<[f64; 2]>;

/// The parts of one feature, in two dimensions. None of them is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Geometry {
    /// Its lines. A point is a line of one position.
    pub lines: Vec<Line>,
    /// The rings of each of its polygons.
    pub polygons: Vec<Vec<Line>>,
    /// The EPSG code that PostGIS puts before a geometry.
    pub srid: Option<u32>,
}

impl Geometry {
    /// Reads WKT, or WKB as it is or in hexadecimal. The error says what is wrong with it.
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let mut collector = Collector::default();
        let outcome = match bytes {
            [0 | 1, ..] => collector.read_binary(bytes),
            [b'0', b'0' | b'1', ..] | [b'\\', b'x', ..] => {
                let digits = bytes.strip_prefix(b"\\x").unwrap_or(bytes);
                collector.read_binary(&unhex(digits).ok_or("it is not hexadecimal")?)
            }
            _ => collector.read_text(&String::from_utf8_lossy(bytes)),
        };
        outcome.map(|()| collector.geometry).map_err(|error| error.to_string())
    }

    /// The one line that it is, if its parts follow on from one another.
    pub fn into_line(self) -> Option<Line> {
        let mut parts = self.lines.into_iter();
        let mut line = parts.next()?;
        for part in parts {
            if line.last() != part.first() {
                return None;
            }
            line.extend(&part[1..]);
        }
        (self.polygons.is_empty() && line.len() > 1).then_some(line)
    }
}

fn unhex(digits: &[u8]) -> Option<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let (pairs, []) = digits.as_chunks() else { return None };
    pairs.iter().map(|&[high, low]| Some((digit(high)? << 4 | digit(low)?) as u8)).collect()
}

#[derive(Default)]
struct Collector {
    geometry: Geometry,
    /// The line or ring that is being read.
    line: Option<Line>,
    /// The polygon that is being read.
    rings: Option<Vec<Line>>,
    nesting: usize,
}

impl Collector {
    fn read_binary(&mut self, mut bytes: &[u8]) -> Processed<()> {
        // PostGIS marks heights and codes by the top bits of the type; ISO adds thousands to it.
        let top_of_type = bytes.get(if bytes.first() == Some(&0) { 1 } else { 4 });
        if top_of_type == Some(&0) {
            wkb::process_wkb_geom(&mut bytes, self)
        } else {
            wkb::process_ewkb_geom(&mut bytes, self)
        }
    }

    fn read_text(&mut self, text: &str) -> Processed<()> {
        let coded = text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';'));
        let text = coded.map_or(text, |(_, text)| text);
        let mut depth = 0usize;
        for byte in text.bytes() {
            depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
            if depth > MAX_NESTING {
                return refuse("it nests too deeply");
            }
        }
        Wkt(text).process_geom(self)?;
        self.srid(coded.and_then(|(code, _)| code.parse().ok()))
    }
}

fn refuse(reason: &str) -> Processed<()> {
    Err(GeozeroError::Geometry(reason.into()))
}

impl GeomProcessor for Collector {
    fn srid(&mut self, srid: Option<i32>) -> Processed<()> {
        let code = srid.and_then(|code| code.try_into().ok()).filter(|&code| code != 0);
        self.geometry.srid = self.geometry.srid.or(code);
        Ok(())
    }

    fn xy(&mut self, x: f64, y: f64, _: usize) -> Processed<()> {
        if !(x.is_finite() && y.is_finite()) {
            return refuse("a position is not finite");
        }
        match &mut self.line {
            Some(line) => line.push([x, y]),
            None => self.geometry.lines.push(vec![[x, y]]),
        }
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> Processed<()> {
        Ok(())
    }

    fn linestring_begin(&mut self, _: bool, _: usize, _: usize) -> Processed<()> {
        self.line = Some(Vec::new());
        Ok(())
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Processed<()> {
        let lines = self.rings.as_mut().unwrap_or(&mut self.geometry.lines);
        lines.extend(self.line.take().filter(|line| !line.is_empty()));
        Ok(())
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Processed<()> {
        self.rings = Some(Vec::new());
        Ok(())
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Processed<()> {
        self.geometry.polygons.extend(self.rings.take().filter(|rings| !rings.is_empty()));
        Ok(())
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Processed<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING { refuse("it nests too deeply") } else { Ok(()) }
    }

    fn geometrycollection_end(&mut self, _: usize) -> Processed<()> {
        self.nesting -= 1;
        Ok(())
    }

    fn circularstring_begin(&mut self, _: usize, _: usize) -> Processed<()> {
        refuse("it has arcs of circles; convert them to lines")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WKB: &str =
        "010200000002000000000000000000F03F000000000000004000000000000008400000000000001040";

    #[test]
    fn every_spelling_of_a_line_is_that_line() {
        let with_code = WKB.replacen("0102000000", "0102000020E6100000", 1);
        let binary = unhex(WKB.as_bytes()).unwrap();
        for (bytes, srid) in [
            (&b"LINESTRING (1 2, 3 4)"[..], None),
            (b"SRID=3067;MULTILINESTRING Z ((1 2 9, 3 4 9))", Some(3067)),
            (WKB.as_bytes(), None),
            (with_code.as_bytes(), Some(4326)),
            (&binary, None),
        ] {
            let geometry = Geometry::parse(bytes).unwrap();
            assert_eq!(geometry.srid, srid);
            assert_eq!(geometry.into_line().unwrap(), [[1.0, 2.0], [3.0, 4.0]]);
        }
    }

    #[test]
    fn what_is_cut_or_nests_without_end_is_an_error() {
        assert!((0..WKB.len()).all(|len| Geometry::parse(&WKB.as_bytes()[..len]).is_err()));
        for opening in ["GEOMETRYCOLLECTION(", "010700000001000000"] {
            let error = Geometry::parse(opening.repeat(100_000).as_bytes()).unwrap_err();
            assert!(error.contains("nests too deeply"), "{error}");
        }
    }
}
