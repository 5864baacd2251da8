//! The header. The order of the fields and variants here is the file format.

use std::io;

use knear_graph::{CoordinateSystem, Number, Unit};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::error::require;

/// Far above any real header.
const MOST_BYTES: usize = 4096;

#[derive(Serialize, Deserialize)]
pub(crate) enum Header {
    Graph(GraphHeader),
    Table(TableHeader),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct GraphHeader {
    pub(crate) weights: NumberKind,
    pub(crate) unit: UnitCode,
    pub(crate) ids: IdsHeader,
    pub(crate) coordinates: SystemCode,
    pub(crate) openstreetmap: bool,
    pub(crate) has_cache: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct TableHeader {
    pub(crate) distances: NumberKind,
    pub(crate) unit: UnitCode,
    pub(crate) width: u32,
    pub(crate) row_ids: IdsHeader,
    /// None where they are the row ids.
    pub(crate) neighbor_ids: Option<IdsHeader>,
    pub(crate) query: QueryHeader,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct QueryHeader {
    pub(crate) k: u64,
    pub(crate) inbound: bool,
    pub(crate) exclude_self: bool,
    pub(crate) max_distance: Option<(NumberKind, u64)>,
    /// The kind of the offsets; none where every vertex is a terminal.
    pub(crate) entrances: Option<NumberKind>,
    pub(crate) engine: String,
    pub(crate) sampling: Option<(u64, f64)>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum IdsHeader {
    Range { first: i64, count: u32 },
    Numbers { negatives: u32 },
    Texts,
}

impl Header {
    fn config() -> impl bincode::config::Config {
        bincode::config::standard().with_fixed_int_encoding().with_limit::<MOST_BYTES>()
    }

    pub(crate) fn encode(&self) -> io::Result<Vec<u8>> {
        let bytes = bincode::serde::encode_to_vec(self, Self::config()).ok();
        bytes.filter(|bytes| bytes.len() <= MOST_BYTES).ok_or_else(|| unstorable("such a header"))
    }

    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, Error> {
        let (header, used) = bincode::serde::decode_from_slice(bytes, Self::config())
            .map_err(|_| Error::Invalid("the header cannot be decoded".into()))?;
        require(used == bytes.len(), "the header has bytes left over")?;
        Ok(header)
    }
}

/// How a 64-bit word is read as a number.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum NumberKind {
    Whole,
    Float,
}

impl NumberKind {
    /// The kind that holds all of `numbers`.
    pub(crate) fn of(numbers: impl IntoIterator<Item = Number>) -> Self {
        let are_whole = numbers.into_iter().all(|number| number.as_whole().is_some());
        if are_whole { Self::Whole } else { Self::Float }
    }

    pub(crate) fn word(self, number: Number) -> u64 {
        match (self, number.as_whole()) {
            (Self::Whole, Some(whole)) => whole,
            _ => number.to_f64().to_bits(),
        }
    }

    pub(crate) fn number(self, word: u64) -> Result<Number, Error> {
        match self {
            Self::Whole => Ok(word.into()),
            Self::Float => Number::try_from(f64::from_bits(word))
                .map_err(|error| Error::Invalid(error.to_string())),
        }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum UnitCode {
    Unknown,
    Metres,
    Seconds,
}

impl UnitCode {
    pub(crate) fn of(unit: Option<Unit>) -> io::Result<Self> {
        match unit {
            None => Ok(Self::Unknown),
            Some(Unit::Metres) => Ok(Self::Metres),
            Some(Unit::Seconds) => Ok(Self::Seconds),
            Some(_) => Err(unstorable("this unit")),
        }
    }

    pub(crate) fn unit(self) -> Option<Unit> {
        match self {
            Self::Unknown => None,
            Self::Metres => Some(Unit::Metres),
            Self::Seconds => Some(Unit::Seconds),
        }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum SystemCode {
    Absent,
    Degrees,
    Projected,
}

impl SystemCode {
    pub(crate) fn of(system: Option<CoordinateSystem>) -> io::Result<Self> {
        match system {
            None => Ok(Self::Absent),
            Some(CoordinateSystem::Degrees) => Ok(Self::Degrees),
            Some(CoordinateSystem::Projected) => Ok(Self::Projected),
            Some(_) => Err(unstorable("this coordinate system")),
        }
    }

    pub(crate) fn system(self) -> Option<CoordinateSystem> {
        match self {
            Self::Absent => None,
            Self::Degrees => Some(CoordinateSystem::Degrees),
            Self::Projected => Some(CoordinateSystem::Projected),
        }
    }
}

fn unstorable(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, format!("a .knear file cannot hold {what}"))
}
