mod at_vertices;
#[cfg(feature = "geo")]
mod population;

use std::sync::Arc;

use crate::entrances::Entrances;
use crate::{Error, Warning};

/// What rows list, or what has rows: vertices, things with entrances at vertices, or points.
///
/// Order and repeats do not matter. Places at vertices go only with networks that have the ids of
/// the one they were made for.
#[derive(Clone, Debug)]
pub struct Places {
    pub(crate) kind: Kind,
    /// The file or the tags that they came from.
    pub(crate) label: Option<String>,
    /// Whether they are OpenStreetMap's, under the tags in `label`.
    pub(crate) are_tagged: bool,
    pub(crate) warnings: Vec<Warning>,
    /// The people of each, as they were given, and then of the features that had no geometry.
    pub(crate) population: Option<Arc<Vec<f64>>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Entrances(Entrances),
    #[cfg(feature = "geo")]
    Points(knear_geo::Places),
}

impl Places {
    /// Whether each is a vertex and goes by the vertex's id, rather than by one of its own.
    pub fn are_vertices(&self) -> bool {
        self.as_entrances().is_some_and(|entrances| entrances.own_ids.is_none())
    }

    /// What a user should hear of their file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(crate) fn new(kind: Kind) -> Self {
        Self { kind, label: None, are_tagged: false, warnings: Vec::new(), population: None }
    }

    pub(crate) fn at(entrances: Entrances) -> Self {
        Self::new(Kind::Entrances(entrances))
    }

    pub(crate) fn as_entrances(&self) -> Option<&Entrances> {
        match &self.kind {
            Kind::Entrances(entrances) => Some(entrances),
            #[cfg(feature = "geo")]
            Kind::Points(_) => None,
        }
    }

    #[cfg(feature = "geo")]
    pub(crate) fn as_points(&self) -> Option<&knear_geo::Places> {
        if let Kind::Points(points) = &self.kind { Some(points) } else { None }
    }

    /// The same places and warnings, known to be from the file or the tags `label`.
    pub(crate) fn labeled(self, label: &str) -> Self {
        let warnings = self.warnings.iter().map(|warning| warning.in_file(label)).collect();
        Self { label: Some(label.into()), warnings, ..self }
    }

    /// Says that `error` is about these places.
    pub(crate) fn blame(&self, error: Error) -> Error {
        match &self.label {
            Some(label) => error.in_file(label),
            None => error,
        }
    }
}
