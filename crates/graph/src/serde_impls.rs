//! Each type is written as its plain parts, and read back through its validating constructor.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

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
    system: CoordinateSystem,
    positions: Cow<'a, [[f64; 2]]>,
}

impl Serialize for Coordinates {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        CoordinatesParts { system: self.system(), positions: self.positions().into() }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Coordinates {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let CoordinatesParts { system, positions } = Deserialize::deserialize(deserializer)?;
        Self::new(system, positions.into()).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "LabeledGraph")]
struct LabeledParts {
    graph: AnyGraph,
    ids: Ids,
    coordinates: Option<Coordinates>,
    unit: Option<Unit>,
}

impl Serialize for LabeledGraph {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (graph, ids) = (self.graph().clone(), self.ids().clone());
        LabeledParts { graph, ids, coordinates: self.coordinates().cloned(), unit: self.unit() }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for LabeledGraph {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let parts = LabeledParts::deserialize(deserializer)?;
        let mut labeled = Self::new(parts.graph, parts.ids).map_err(D::Error::custom)?;
        if let Some(coordinates) = parts.coordinates {
            labeled = labeled.with_coordinates(coordinates).map_err(D::Error::custom)?;
        }
        Ok(parts.unit.into_iter().fold(labeled, Self::with_unit))
    }
}
