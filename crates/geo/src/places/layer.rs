//! Places from the features of a layer.

use knear_graph::CoordinateSystem;
use knear_layer::{Labels, Layer, PlaceColumns, Purpose, Request};

use crate::space::Space;
use crate::{Error, Places, PlacesBuilder, Warning};

impl Places {
    /// Reads a feature collection, a feature or a geometry. Each feature is a place, entered at any
    /// of its points, along its lines, and all over its polygons.
    ///
    /// Its id is its `id` member, else a property such as `id`, `osm_id` or `fid`, else its position
    /// in the file, from 1. Its name is a property such as `name`.
    pub fn from_geojson(json: &str) -> Result<Self, Error> {
        let columns = PlaceColumns::default();
        let request = Request {
            purpose: Purpose::Places(&columns),
            layer: None,
            watcher: Default::default(),
        };
        let mut layer = knear_layer::read_geojson(json, &request).map_err(not_geojson)?;
        let labels = Labels::new(&mut layer, &columns).map_err(not_geojson)?;
        Self::from_layer(layer, &labels)
    }

    /// A place for each feature that has a geometry.
    #[doc(hidden)]
    pub fn from_layer(mut layer: Layer, labels: &Labels) -> Result<Self, Error> {
        let all = 0..layer.len();
        let builder = PlacesBuilder::of_features(&mut layer, labels, all)?;
        drop(layer);
        builder.build()
    }
}

impl PlacesBuilder {
    /// Takes the geometry of these `features` out of `layer`.
    #[doc(hidden)]
    pub fn of_features(
        layer: &mut Layer,
        labels: &Labels,
        features: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        let mut builder = Self::new();
        let (mut without_geometry, mut on_globe) = (0, true);
        for feature in features {
            let Some(geometry) = layer.take_geometry(feature) else {
                without_geometry += 1;
                continue;
            };
            let lines = geometry.lines.iter().chain(geometry.polygons.iter().flatten());
            on_globe &= lines.flatten().all(|&position| Space::Globe.holds(position));
            let (id, name) = (labels.id(layer, feature), labels.name(layer, feature));
            match (&geometry.lines[..], &geometry.polygons[..]) {
                ([line], []) if line.len() == 1 => builder.add(&*id, name, line[0])?,
                _ => builder.add_geometry((&*id).into(), name, geometry)?,
            }
        }
        builder.warn(Warning::NoGeometry, without_geometry);
        if let Some(crs) = &layer.crs {
            builder = builder.crs(crs);
        } else if layer.is_in_degrees_if_possible && on_globe {
            builder = builder.system(CoordinateSystem::Degrees);
        }
        Ok(builder)
    }
}

fn not_geojson(error: knear_layer::Error) -> Error {
    match error {
        knear_layer::Error::Io(error) => Error::Io(error),
        knear_layer::Error::GeoJson(reason) => Error::GeoJson(reason),
        knear_layer::Error::Feature { number, problem } => Error::Feature { number, problem },
        other => Error::GeoJson(other.to_string()),
    }
}
