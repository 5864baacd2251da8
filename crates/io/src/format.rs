use std::{fmt, str::FromStr};

/// A format of graphs or tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Comma-separated values. Semicolons and bars are read too.
    Csv,
    /// Tab-separated values.
    Tsv,
    /// Values set apart by spaces or tabs.
    EdgeList,
    /// The shortest-path format of the 9th DIMACS Implementation Challenge.
    Dimacs,
    /// Matrix Market's coordinate format.
    MatrixMarket,
    /// GraphML. It needs the feature `graphml`.
    GraphMl,
    /// Apache Parquet. It needs the feature `parquet`.
    Parquet,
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
    ];

    /// The name that `--format` takes, and that [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::EdgeList => "edgelist",
            Self::Dimacs => "dimacs",
            Self::MatrixMarket => "mtx",
            Self::GraphMl => "graphml",
            Self::Parquet => "parquet",
        }
    }

    /// The format that an extension names, given without its dot and in any case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "tab" => Some(Self::Tsv),
            "edges" => Some(Self::EdgeList),
            "gr" => Some(Self::Dimacs),
            "mm" => Some(Self::MatrixMarket),
            "pq" => Some(Self::Parquet),
            other => Self::ALL.iter().copied().find(|format| format.name() == other),
        }
    }

    #[cfg(not(all(feature = "graphml", feature = "parquet")))]
    pub(crate) fn left_out(self) -> crate::error::Fault {
        let message = format!("this build cannot read {self}; add the feature `{}`", self.name());
        crate::error::Fault::unsupported(message)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::EdgeList => "edge list",
            Self::Dimacs => "DIMACS",
            Self::MatrixMarket => "Matrix Market",
            Self::GraphMl => "GraphML",
            Self::Parquet => "Parquet",
        })
    }
}

/// A name that is no [`Format`]'s.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a format; choose from {names}", names = crate::error::listed(Format::ALL.iter().map(|format| format.name())))]
pub struct UnknownFormat(String);

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        Self::from_extension(name).ok_or_else(|| UnknownFormat(name.into()))
    }
}
