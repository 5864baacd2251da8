//! Streets and places from an OpenStreetMap PBF file.
//!
//! The first pass keeps the wanted ways and relations, a second the ways that those relations are
//! made of, and the last only the nodes that all of these use. So memory follows what is kept.

use std::io::{Read, Seek};

use knear_graph::{LabeledGraph, Unit};

use self::blocks::{Blocks, Kind, Object};
use self::features::Features;
use self::nodes::Nodes;
use self::streets::Streets;
use crate::{Error, Places};

mod access;
mod blocks;
mod features;
mod nodes;
mod options;
mod speed;
mod streets;
mod tags;

pub use options::{Metric, Profile, Tag};
pub(crate) use speed::WALKING_SPEED;

/// Reads `.osm.pbf` files.
///
/// Every node of a street that the [`Profile`] may use becomes a vertex, under its OSM id. A way
/// that leaves the extract is cut there. Turn restrictions, conditional tags and ferries are not
/// modelled.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct OsmReader {
    profile: Profile,
    metric: Metric,
    tags: Vec<Tag>,
    threads: usize,
}

impl OsmReader {
    /// A reader of the walking network in metres, with no places.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets who travels.
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Sets what the weights measure.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Also reads the places that have this tag. With several tags, any one is enough. It is an
    /// error if no place is found.
    pub fn tag(mut self, tag: Tag) -> Self {
        self.tags.push(tag);
        self
    }

    /// Sets the most threads that decode the file. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Reads a whole file, in up to three passes. `source` needs no buffer.
    pub fn read(&self, source: impl Read + Seek + Send) -> Result<Extract, Error> {
        let mut blocks = Blocks::open(source, self.threads)?;
        let mut streets = Streets::new(self.profile, self.metric);
        let mut features = Features::new(&self.tags);
        blocks.visit_all(|object, tags| {
            if let Object::Way(way) = object {
                streets.consider(way, tags);
            }
            features.consider(object, tags);
        })?;
        if features.has_relations() {
            blocks.visit(Kind::Ways, |object, _| features.complete_relations(object))?;
        }

        let mut nodes = Nodes::wanted(streets.nodes().chain(features.nodes()), self.profile);
        let kind = if blocks.has_locations_on_ways() { Kind::NodesAndWays } else { Kind::Nodes };
        blocks.visit(kind, |object, tags| nodes.fill(object, tags))?;

        let unit = match self.metric {
            Metric::Length => Unit::Metres,
            Metric::Time => Unit::Seconds,
        };
        let graph = streets.build(&nodes)?.with_unit(unit);
        Ok(Extract { graph, places: features.build(&nodes)? })
    }
}

/// What an [`OsmReader`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Extract {
    graph: LabeledGraph,
    places: Places,
}

impl Extract {
    /// The streets, with OSM node ids, coordinates in degrees, and the weights' unit.
    pub fn graph(&self) -> &LabeledGraph {
        &self.graph
    }

    /// The tagged places. A node's id is its number, and the others' are like `way/12` and
    /// `relation/12`. [`Places::warnings`] counts what could not be placed.
    pub fn places(&self) -> &Places {
        &self.places
    }
}
