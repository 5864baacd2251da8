//! Each type is written as its plain parts, and read back through its validating constructor.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

use crate::streets::{Joining, Street};
use crate::{AnyGraph, CoordinateSystem, Coordinates, Graph, Id, Ids, LabeledGraph, Unit, Weight};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Graph")]
struct GraphParts<'a, W: Clone> {
    offsets: Cow<'a, [u32]>,
    heads: Cow<'a, [u32]>,
    weights: Cow<'a, [W]>,
}

impl<W: Weight + Serialize> Serialize for Graph<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (offsets, heads, weights) = self.adjacency();
        GraphParts { offsets: offsets.into(), heads: heads.into(), weights: weights.into() }
            .serialize(serializer)
    }
}

impl<'de, W: Weight + Deserialize<'de>> Deserialize<'de> for Graph<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let GraphParts::<W> { offsets, heads, weights } = Deserialize::deserialize(deserializer)?;
        Self::from_adjacency(offsets.into(), heads.into(), weights.into()).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Ids")]
enum IdsParts<'a> {
    Numbers(Vec<i128>),
    Texts(Vec<Cow<'a, str>>),
}

impl Serialize for Ids {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut numbers, mut texts) = (Vec::new(), Vec::new());
        self.iter().for_each(|id| match id {
            Id::Number(number) => numbers.push(number),
            Id::Text(text) => texts.push(text.into()),
        });
        let parts =
            if self.are_numbers() { IdsParts::Numbers(numbers) } else { IdsParts::Texts(texts) };
        parts.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Ids {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match IdsParts::deserialize(deserializer)? {
            IdsParts::Numbers(numbers) => Self::from_sorted_numbers(numbers),
            IdsParts::Texts(texts) => Self::from_sorted_texts(texts),
        }
        .map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Coordinates")]
struct CoordinatesParts<'a> {
    system: SystemParts,
    positions: Cow<'a, [[f64; 2]]>,
}

/// What is optional is a case of its own, since formats without field names cannot skip a field.
#[derive(Serialize, Deserialize)]
#[serde(rename = "CoordinateSystem")]
enum SystemParts {
    Degrees,
    Projected,
    Named { system: CoordinateSystem, crs: String },
}

impl Serialize for Coordinates {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let system = match (self.system(), self.crs()) {
            (system, Some(crs)) => SystemParts::Named { system, crs: crs.into() },
            (CoordinateSystem::Degrees, None) => SystemParts::Degrees,
            (CoordinateSystem::Projected, None) => SystemParts::Projected,
        };
        CoordinatesParts { system, positions: self.positions().into() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Coordinates {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let CoordinatesParts { system, positions } = Deserialize::deserialize(deserializer)?;
        let positions = positions.into();
        match system {
            SystemParts::Degrees => Self::new(CoordinateSystem::Degrees, positions),
            SystemParts::Projected => Self::new(CoordinateSystem::Projected, positions),
            SystemParts::Named { system, crs } => {
                Self::new(system, positions).map(|coordinates| coordinates.with_crs(&crs))
            }
        }
        .map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "LabeledGraph")]
struct LabeledParts<'a> {
    graph: ArcParts<'a>,
    ids: Ids,
    coordinates: Option<Coordinates>,
    unit: Option<Unit>,
}

/// The cases of [`AnyGraph`], and one for a graph with listed streets.
#[derive(Serialize, Deserialize)]
#[serde(rename = "AnyGraph")]
enum ArcParts<'a> {
    Whole(Graph<u64>),
    Float(Graph<f64>),
    WithStreets { arcs: AnyGraph, streets: Vec<StreetParts<'a>> },
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Street")]
struct StreetParts<'a> {
    ends: [u32; 2],
    /// JSON has no infinity.
    weights: [Option<f64>; 2],
    joining: Joining,
    is_dead_end: bool,
    line: Cow<'a, [[f64; 2]]>,
}

impl<'a> StreetParts<'a> {
    fn of(Street { ends, weights, joining, is_dead_end, line }: Street<'a>) -> Self {
        let weights = weights.map(|weight| weight.is_finite().then_some(weight));
        Self { ends, weights, joining, is_dead_end, line: line.into() }
    }

    fn street(&self) -> Street<'_> {
        let Self { ends, joining, is_dead_end, .. } = *self;
        let weights = self.weights.map(|weight| weight.unwrap_or(f64::INFINITY));
        Street { ends, weights, joining, is_dead_end, line: &self.line }
    }
}

impl Serialize for LabeledGraph {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let streets: Vec<_> = self.listed_streets().iter().map(StreetParts::of).collect();
        let graph = match self.graph().clone() {
            arcs if !streets.is_empty() => ArcParts::WithStreets { arcs, streets },
            AnyGraph::Whole(graph) => ArcParts::Whole(graph),
            AnyGraph::Float(graph) => ArcParts::Float(graph),
        };
        let (ids, coordinates) = (self.ids().clone(), self.coordinates().cloned());
        LabeledParts { graph, ids, coordinates, unit: self.unit() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for LabeledGraph {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let parts = LabeledParts::deserialize(deserializer)?;
        let (arcs, streets) = match parts.graph {
            ArcParts::Whole(graph) => (graph.into(), Vec::new()),
            ArcParts::Float(graph) => (graph.into(), Vec::new()),
            ArcParts::WithStreets { arcs, streets } => (arcs, streets),
        };
        let mut labeled = Self::new(arcs, parts.ids).map_err(D::Error::custom)?;
        if let Some(coordinates) = parts.coordinates {
            labeled = labeled.with_coordinates(coordinates).map_err(D::Error::custom)?;
        }
        if let Some(unit) = parts.unit {
            labeled = labeled.with_unit(unit);
        }
        let streets = streets.iter().map(StreetParts::street).collect();
        labeled.with_streets(&streets).map_err(D::Error::custom)
    }
}
