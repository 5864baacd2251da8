//! For every vertex of a weighted graph, its k nearest vertices or places by shortest path.
//!
//! A [`Network`] is a graph under the user's own ids, a [`Request`] says what is asked of it, and
//! an [`Answer`] holds the rows and gives their routes. A [`Live`] answer follows places that open
//! and close, and a `Study` tells who is served by each of several kinds of places.
//!
//! ```
//! use knear::{Network, Places, Request};
//!
//! let roads = [("home", "mill", 4.0), ("mill", "port", 1.5), ("home", "farm", 7.0)];
//! let network = Network::from_arcs(roads)?.undirected()?;
//! let depots = Places::vertices(&network, ["farm", "port"])?;
//! let answer = Request::new(2).terminals(depots).run(&network)?;
//!
//! let row: Vec<_> = answer.row("home")?.map(|(id, distance)| format!("{id} {distance}")).collect();
//! assert_eq!(row, ["port 5.5", "farm 7"]);
//! # Ok::<(), knear::Error>(())
//! ```
//!
//! Files of every format go the same way; [`OpenOptions`] and [`SaveOptions`] have the details.
//!
//! ```no_run
//! # use knear::{Network, Places, Request};
//! let network = Network::open("roads.gr.gz")?;
//! let shops = Places::open(&network, "shops.csv")?;
//! Request::new(10).terminals(shops).run(&network)?.save("nearest.parquet")?;
//! # Ok::<(), knear::Error>(())
//! ```
//!
//! Distances are exact 64-bit integers when all weights and offsets are whole, and floats if not.
//! Nothing is printed: what a user should hear of comes back as [`Warning`]s. Messages name the way
//! out by the flags of the `knear` command, and each option here names its flag.
//!
//! [`graph`] and [`engine`] are the layers below, for work on vertex numbers with one weight type.
//!
//! | feature | default | adds |
//! |---|---|---|
//! | `geo` | yes | OpenStreetMap, points, lines, GeoJSON, shapefiles, studies and the HTML map |
//! | `graphml`, `parquet` | yes | those formats; with `geo`, GeoParquet |
//! | `flatgeobuf`, `geopackage`, `xlsx` | yes | those formats, and `geo` |
//! | `priority-queue` | no | the heap of that crate, which is under the MPL |
//! | `serde` | no | serde for the types of [`graph`] and [`engine`] |

#![cfg_attr(
    not(feature = "geo"),
    allow(dead_code, reason = "a few fields serve only that feature")
)]

mod answer;
#[cfg(feature = "geo")]
mod categories;
mod distance;
mod entrances;
mod error;
#[cfg(feature = "geo")]
mod findings;
mod format;
#[cfg(feature = "geo")]
mod geo;
mod layer_path;
mod live;
mod max_distance;
mod network;
mod open;
mod places;
mod request;
mod routes;
mod run;
mod save;
#[cfg(not(feature = "geo"))]
mod scene;
mod solve;
mod solver;
#[cfg(feature = "geo")]
mod study;
mod summary;
mod warning;
mod write;
mod write_routes;

pub use {knear_engine as engine, knear_graph as graph};

pub use knear_engine::{Direction, Engine, HeapKind, PreparedBuilder, Progress};
#[cfg(feature = "geo")]
pub use knear_geo::{Profile, Tag};
pub use knear_graph::{CoordinateSystem, Id, Ids, Number, Unit};
#[cfg(feature = "geo")]
pub use knear_served::{Access, Load};
pub use knear_store::{AnyTable, QueryRecord};

pub use answer::Answer;
#[cfg(feature = "geo")]
pub use categories::Categories;
pub use error::{Error, ErrorKind};
#[cfg(feature = "geo")]
pub use findings::{Findings, Service};
pub use format::Format;
#[cfg(feature = "geo")]
pub use geo::{LeftOut, Snap};
pub use live::Live;
pub use max_distance::MaxDistance;
pub use network::Network;
pub use open::{OpenOptions, Opened};
pub use places::Places;
pub use request::Request;
pub use save::{Destination, SaveOptions};
#[cfg(feature = "geo")]
pub use study::Study;
pub use summary::{Components, Summary};
pub use warning::{Warning, WarningKind};

/// What the command and the Python package share with the layers below; not a public interface.
#[doc(hidden)]
pub mod bindings {
    pub use crate::routes::Steps;
    pub use knear_io::{geometry, roles, street_tags};
    #[cfg(feature = "geo")]
    pub use {
        crate::geo::{Layout, RouteLine},
        knear_geo::{PlacesBuilder, system_of},
        knear_layer::{Layer, StreetColumns},
    };
}
