use std::{fmt, str::FromStr};

use crate::Error;

/// A file format. It parses from its name or from one of its extensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `.csv`
    Csv,
    /// `.tsv`
    Tsv,
    /// `.edges`: columns between spaces.
    EdgeList,
    /// `.gr`
    Dimacs,
    /// `.mtx`
    MatrixMarket,
    /// `.graphml`, with the feature `graphml`.
    GraphMl,
    /// `.parquet`, with the feature `parquet`.
    Parquet,
    /// `.knear`: a graph or an answer, with nothing lost.
    Knear,
    /// `.osm.pbf`: an OpenStreetMap extract, with the feature `geo`.
    OsmPbf,
    /// `.geojson`, with the feature `geo`.
    GeoJson,
    /// `.html`: a map in one page, with the feature `geo`.
    Html,
    /// `.gpkg`, with the feature `geopackage`.
    GeoPackage,
    /// `.geoparquet`: Parquet with a geometry, with the features `geo` and `parquet`.
    GeoParquet,
    /// `.shp`, or a `.zip` that holds one, with the feature `geo`.
    Shapefile,
    /// `.fgb`, with the feature `flatgeobuf`.
    FlatGeobuf,
    /// `.xlsx`: a sheet of an Excel workbook, with the feature `xlsx`.
    Xlsx,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Csv,
        Self::Tsv,
        Self::EdgeList,
        Self::Dimacs,
        Self::MatrixMarket,
        Self::GraphMl,
        Self::Parquet,
        Self::Knear,
        Self::OsmPbf,
        Self::GeoJson,
        Self::Html,
        Self::GeoPackage,
        Self::GeoParquet,
        Self::Shapefile,
        Self::FlatGeobuf,
        Self::Xlsx,
    ];

    /// The name that `--format` and `--output-format` take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Knear => "knear",
            Self::OsmPbf => "pbf",
            Self::GeoJson => "geojson",
            Self::Html => "html",
            Self::GeoPackage => "gpkg",
            Self::GeoParquet => "geoparquet",
            Self::Shapefile => "shp",
            Self::FlatGeobuf => "fgb",
            Self::Xlsx => "xlsx",
            _ => self.exchange().map_or("", knear_io::Format::name),
        }
    }

    /// Whether a network is read from this format.
    pub fn reads_networks(self) -> bool {
        self != Self::Html
    }

    /// Whether this build writes a network in this format.
    pub fn writes_networks(self) -> bool {
        self.exchange().map_or(self == Self::Knear, knear_io::Format::writes_graphs)
    }

    /// Whether this build writes an answer in this format.
    pub fn writes_answers(self) -> bool {
        let is_ours = match self {
            Self::GeoJson | Self::Html => cfg!(feature = "geo"),
            Self::GeoPackage => cfg!(feature = "geopackage"),
            Self::GeoParquet => cfg!(all(feature = "geo", feature = "parquet")),
            _ => self == Self::Knear,
        };
        self.exchange().map_or(is_ours, knear_io::Format::writes_tables)
    }

    /// Whether an answer in this format has positions, which a stored table lacks.
    #[doc(hidden)]
    pub fn is_map(self) -> bool {
        matches!(self, Self::GeoJson | Self::Html | Self::GeoPackage | Self::GeoParquet)
    }

    /// Whether it has rows under columns, one of which may hold geometry.
    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv | Self::Parquet | Self::GeoParquet | Self::Xlsx)
    }

    /// The same format in `knear-layer`, if only that crate reads it.
    #[cfg(feature = "geo")]
    pub(crate) fn layer(self) -> Option<knear_layer::Format> {
        Some(match self {
            Self::GeoJson => knear_layer::Format::GeoJson,
            Self::GeoPackage => knear_layer::Format::GeoPackage,
            Self::Shapefile => knear_layer::Format::Shapefile,
            Self::FlatGeobuf => knear_layer::Format::FlatGeobuf,
            Self::Xlsx => knear_layer::Format::Zip,
            _ => return None,
        })
    }

    /// The same format in `knear-io`, if that crate handles it.
    pub(crate) fn exchange(self) -> Option<knear_io::Format> {
        Some(match self {
            Self::Csv => knear_io::Format::Csv,
            Self::Tsv => knear_io::Format::Tsv,
            Self::EdgeList => knear_io::Format::EdgeList,
            Self::Dimacs => knear_io::Format::Dimacs,
            Self::MatrixMarket => knear_io::Format::MatrixMarket,
            Self::GraphMl => knear_io::Format::GraphMl,
            Self::Parquet => knear_io::Format::Parquet,
            _ => return None,
        })
    }

    pub(crate) fn from_extension(extension: &str) -> Option<Self> {
        let exchange = knear_io::Format::from_extension(extension);
        let name = match exchange {
            Some(format) => format.name(),
            None if extension.eq_ignore_ascii_case("htm") => "html",
            None => extension,
        };
        Self::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(name))
    }

    /// The extensions of the formats that are `wanted`, for a message.
    pub(crate) fn extensions(wanted: fn(Self) -> bool) -> String {
        let formats = Self::ALL.iter().copied().filter(|&format| wanted(format));
        let extensions = formats.map(|format| match format {
            Self::Dimacs => ".gr".into(),
            Self::EdgeList => ".edges".into(),
            _ => format!(".{format}"),
        });
        extensions.collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::from_extension(name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            Error::usage(format!("unknown format {name:?}; choose from {}", names.join(", ")))
        })
    }
}
