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
    ];

    /// The name that `--format` and `--output-format` take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Knear => "knear",
            Self::OsmPbf => "pbf",
            Self::GeoJson => "geojson",
            Self::Html => "html",
            _ => self.exchange().map_or("", knear_io::Format::name),
        }
    }

    /// Whether a network is read from this format.
    pub fn reads_networks(self) -> bool {
        !self.is_map()
    }

    /// Whether this build writes a network in this format.
    pub fn writes_networks(self) -> bool {
        self.exchange().map_or(self == Self::Knear, knear_io::Format::writes_graphs)
    }

    /// Whether this build writes an answer in this format.
    pub fn writes_answers(self) -> bool {
        let is_ours = self == Self::Knear || (self.is_map() && cfg!(feature = "geo"));
        self.exchange().map_or(is_ours, knear_io::Format::writes_tables)
    }

    pub(crate) fn is_map(self) -> bool {
        matches!(self, Self::GeoJson | Self::Html)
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
            Self::Knear | Self::OsmPbf | Self::GeoJson | Self::Html => return None,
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
