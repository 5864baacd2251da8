use std::{fmt, io};

use knear_graph::message;
use knear_graph::message::{Hint, Message};

use crate::Profile;

/// Why a file could not be read, places not snapped, or a map not written. The caller knows the
/// file's name and adds it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file does not begin as an OpenStreetMap PBF file does.
    #[error(
        "this is not an OpenStreetMap PBF file, or its start is damaged; download it again, or convert XML with `osmium cat map.osm -o map.osm.pbf`"
    )]
    NotPbf,
    /// A block of a PBF file cannot be decoded.
    #[error("the block at byte {offset} is damaged or cut off ({reason}); download the file again")]
    #[non_exhaustive]
    DamagedPbf {
        /// Where the block starts.
        offset: u64,
        /// What is wrong with it.
        reason: String,
    },
    /// A PBF file needs the named feature, such as the history of its objects.
    #[error(
        "the file needs the PBF feature {0:?}; use an extract of current data, or make one with `osmium time-filter`"
    )]
    UnsupportedPbf(String),
    /// A PBF file's blocks are packed with the named compression, which is not read.
    #[error(
        "the file's blocks are packed with {0}, and only zlib, LZ4 and zstd are read; repack it with `osmium cat map.osm.pbf -o repacked.osm.pbf`"
    )]
    PbfCompression(&'static str),
    /// The extract has no way that the profile may use.
    #[error(
        "no street is open to the {0} profile; choose another profile, or check that the extract is complete"
    )]
    NoStreets(Profile),
    /// No object of the extract has a wanted tag.
    #[error("nothing in the extract is tagged {wanted}; {}", advise_on_tags(.found))]
    #[non_exhaustive]
    NoTaggedPlaces {
        /// The tags that were asked for.
        wanted: String,
        /// The commonest tags with the same keys.
        found: Vec<String>,
    },
    /// An option's value is not one of those it takes.
    #[error("{value:?} is not {what}; use {expected}")]
    #[non_exhaustive]
    Option {
        /// The value as it was given.
        value: String,
        /// What it was meant to be.
        what: &'static str,
        /// The values that are taken.
        expected: &'static str,
    },
    /// Text is not GeoJSON, for the given reason.
    #[error("not GeoJSON: {0}; export the points again as a GeoJSON FeatureCollection")]
    GeoJson(String),
    /// A GeoJSON feature cannot be a place.
    #[error("feature {number} {problem}")]
    #[non_exhaustive]
    Feature {
        /// Its position in the file, from 1.
        number: usize,
        /// What is wrong, and the way out.
        problem: String,
    },
    /// A place's coordinates are NaN or infinite.
    #[error("point {id} is at ({x}, {y}); give it two finite numbers or leave it out")]
    #[non_exhaustive]
    Position {
        /// The place's id.
        id: String,
        /// Its longitude or easting.
        x: f64,
        /// Its latitude or northing.
        y: f64,
    },
    /// A line has a position that its coordinate reference system cannot have.
    #[error("a line reaches ({x:?}, {y:?}), which is nowhere on Earth; check the layer's CRS")]
    #[non_exhaustive]
    OffTheMap {
        /// Its longitude or easting.
        x: f64,
        /// Its latitude or northing.
        y: f64,
    },
    /// Every place that was found had to be left out.
    #[error("no place remains: {0}")]
    AllLeftOut(Warning),
    /// There is nothing to snap.
    #[error("there are no points; give at least one")]
    NoPoints,
    /// The graph's vertices have no positions.
    #[error("the graph has no coordinates; give a table of nodes with their positions")]
    NoCoordinates,
    /// The graph has nothing to snap to.
    #[error("the graph has no edges to snap points to; check that it is the right file")]
    NoEdges,
    /// No point is within reach of an edge.
    #[error("{}", self.message())]
    NothingSnaps(#[source] Mismatch),
    /// Even with the least detail, a map's page would be too large.
    #[error(
        "the map does not fit a page of {} MB, even with less detail; use a smaller extract or a smaller k, or write GeoJSON or Parquet",
        *.budget as f64 / 1e6
    )]
    #[non_exhaustive]
    PageTooLarge {
        /// The most bytes that a page may take.
        budget: usize,
    },
    /// Parts that were handed over do not belong together, in the named way.
    #[error("{0}")]
    Inconsistent(&'static str),
    /// A graph could not be built.
    #[error(transparent)]
    Graph(#[from] knear_graph::Error),
    /// A table could not be built.
    #[error(transparent)]
    Engine(#[from] knear_engine::Error),
}

fn advise_on_tags(found: &[String]) -> String {
    match found {
        [] => "check the key's spelling, such as amenity, shop or leisure".to_owned(),
        _ => format!("it has {}", found.join(", ")),
    }
}

/// The likely reason why no point snaps.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Mismatch {
    /// The points would snap with their two coordinates exchanged.
    #[error(
        "latitude and longitude look swapped; exchange them, so that x is the longitude or easting, in the points or in the graph's nodes"
    )]
    Swapped,
    /// The points are in degrees and the graph is projected.
    #[error(
        "the points look like degrees, but the graph's coordinates are projected; project the points as the graph is"
    )]
    PointsInDegrees,
    /// The points are projected and the graph is in degrees.
    #[error("{}", self.message())]
    PointsProjected,
    /// The points are somewhere else.
    #[error("{}", self.message())]
    #[non_exhaustive]
    TooFar {
        /// The least distance from a point to an edge, in metres.
        nearest: f64,
        /// The limit, in metres.
        max_snap: f64,
    },
}

/// Something that was left out, which the user should hear of.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// Points are too far from every edge.
    #[error("{}", self.message())]
    #[non_exhaustive]
    TooFar {
        /// How many were left out.
        count: usize,
        /// How many there were.
        total: usize,
        /// The limit, in metres.
        max_snap: f64,
        /// The first few ids.
        examples: String,
    },
    /// This many tagged ways or relations have no node in the extract.
    #[error("left out {0} of the tagged places, which lie outside the extract; use a larger one")]
    OutsideExtract(usize),
    /// This many tagged relations are not areas.
    #[error("left out {0} of the tagged relations, which are not areas; give them as points")]
    NotAreas(usize),
    /// This many GeoJSON features have no position.
    #[error("left out {0} of the features, which have no geometry")]
    NoGeometry(usize),
    /// This many tagged objects lie inside a tagged area, and count as that area.
    #[error(
        "merged {0} of the tagged objects into the tagged areas that they lie in, so that each place counts once"
    )]
    Merged(usize),
    /// Features of different names share an id.
    #[error(
        "took the points that share an id as one place, though their names differ for {count} of the ids ({id} is {:?} and {:?}); if they are several places, give each its own id",
        .names[0], .names[1]
    )]
    #[non_exhaustive]
    SharedIds {
        /// How many ids have several names.
        count: usize,
        /// The first of those ids.
        id: String,
        /// Two of its names.
        names: Vec<String>,
    },
    /// The places and the graph are on datums between which the shift is rough, as this says.
    #[error("{0}")]
    Datum(String),
    /// The places are in another system than the graph, and one of the two has this fault.
    #[error(
        "took the points to be in the graph's coordinates, since they cannot be reprojected: {0}"
    )]
    NotReprojected(String),
    /// The places are in this system, whose unit is no metre on the ground, and the graph names none.
    #[error("{}", self.message())]
    NotInMetres(String),
    /// Places that name no system fit the graph only as degrees.
    #[error(
        "took x and y for longitude and latitude, since they do not fit the graph's system; to say so, call them lon and lat"
    )]
    TakenForDegrees,
}

impl Error {
    /// Its text, with the hints still apart.
    #[doc(hidden)]
    pub fn message(&self) -> Message {
        match self {
            Self::NothingSnaps(why) => {
                message!("no point can be snapped to the network: ", why.message())
            }
            other => other.to_string().into(),
        }
    }
}

impl Mismatch {
    fn message(&self) -> Message {
        if *self == Self::PointsProjected {
            return message!(
                "the points look projected, but the graph's coordinates are degrees; convert the \
                 points to longitude and latitude, or name their system with ",
                Hint::Crs
            );
        }
        let &Self::TooFar { nearest, max_snap } = self else { return self.to_string().into() };
        message!(
            format!("the nearest is {} from an edge, beyond the ", Length(nearest)),
            Hint::MaxSnapNoun,
            format!(" of {}; raise ", Length(max_snap)),
            Hint::MaxSnap,
            ", or check that both cover the same area in the same coordinate system"
        )
    }
}

impl Warning {
    /// Its text, with the hints still apart.
    #[doc(hidden)]
    pub fn message(&self) -> Message {
        match self {
            Self::TooFar { count, total, max_snap, examples } => message!(
                format!("left out {count} of {total} points, more than {} ", Length(*max_snap)),
                format!("from the network ({examples}); raise "),
                Hint::MaxSnap,
                " to keep them"
            ),
            Self::NotInMetres(crs) => message!(
                format!("the points are in {crs}, whose unit is not a metre on the ground, "),
                "but the graph names no system and is measured in metres; give it one with ",
                Hint::Crs
            ),
            other => other.to_string().into(),
        }
    }
}

/// Metres, as a person would say them.
struct Length(f64);

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            ..10_000.0 => write!(f, "{} m", (self.0 * 10.0).round() / 10.0),
            _ => write!(f, "{:.0} km", self.0 / 1000.0),
        }
    }
}
