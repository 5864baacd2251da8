//! Tells the formats of layers apart.

use knear_io::Input;

/// What begins each text of a sequence of GeoJSON texts (RFC 8142).
pub(super) const RECORD_SEPARATOR: char = '\u{1e}';

/// A format that only this crate reads. GeoParquet and columns of WKT are found among tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `.gpkg`
    GeoPackage,
    /// `.shp`, with the files beside it.
    Shapefile,
    /// `.fgb`
    FlatGeobuf,
    /// `.geojson`, or one feature a line.
    GeoJson,
    /// `.xlsx`, or any other zip archive.
    Zip,
}

impl Format {
    /// Content counts for more than the name.
    pub(super) fn of(input: &Input) -> Option<Self> {
        let text = input.head_text();
        let letters = text.chars().filter(|&it| !it.is_whitespace() && it != RECORD_SEPARATOR);
        match input.head() {
            head if head.starts_with(b"SQLite format 3\0") => Some(Self::GeoPackage),
            [0, 0, 0x27, 0x0a, ..] => Some(Self::Shapefile),
            [b'f', b'g', b'b', _, b'f', b'g', b'b', ..] => Some(Self::FlatGeobuf),
            [b'P', b'K', 3, 4, ..] => Some(Self::Zip),
            _ if letters.take(2).eq(['{', '"']) => Some(Self::GeoJson),
            _ => Self::from_extension(input.extension()?),
        }
    }

    pub(super) fn from_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "gpkg" => Self::GeoPackage,
            "shp" | "shx" | "dbf" | "prj" => Self::Shapefile,
            "fgb" => Self::FlatGeobuf,
            "geojson" | "geojsonl" | "geojsons" | "geojsonseq" => Self::GeoJson,
            "xlsx" | "xlsm" => Self::Zip,
            _ => return None,
        })
    }
}
