//! Catchments as a layer of polygons.

use std::path::Path;

use knear_io::geometry::Geometry;
use knear_layer::{Cell, CellType, Features, GeometryType, crs_of};

use super::catchments::CATCHMENTS;
use super::service::{Area, Service};
use super::services::Findings;
use crate::geo::{Scene, common_type, id_cell, id_type};
use crate::save::Content;
use crate::{Destination, Error, Format, SaveOptions, Warning};

const AREAS: Content = Content {
    name: CATCHMENTS,
    writes: |format| format.writes_answers() && format.is_map() && format != Format::Html,
};
/// One catchment can have a million points.
const BATCH_LEN: usize = 1 << 10;

impl SaveOptions {
    /// Gets ready to write catchments, in the GIS format of the path's extension whatever
    /// [`format`](Self::format) says.
    pub fn for_areas(&self, path: impl AsRef<Path>) -> Result<Destination, Error> {
        let mut destination = self.clone().by_extension().create(path.as_ref(), AREAS)?;
        destination.shapes = Some(CATCHMENTS);
        Ok(destination)
    }
}

impl Findings {
    /// `--areas`: fills a destination from [`SaveOptions::for_areas`] with the catchments of
    /// [`Findings::with_areas`]. They have `category`, `neighbor`, `name` and, with bands, `within`.
    pub fn write_areas(&self, destination: Destination) -> Result<Vec<Warning>, Error> {
        let (format, name) = (destination.format_for(AREAS)?, destination.output.name().to_owned());
        if self.services.iter().any(|service| service.areas.is_none()) {
            return Err(Error::usage("no catchments were drawn; call with_areas first"));
        }
        let scenes = self.services.iter().map(|service| &service.scene);
        let areas =
            self.services.iter().flat_map(|it| it.drawn().iter().map(move |area| (it, area)));
        let id_type = common_type(scenes.clone().map(|scene| id_type(scene.neighbor_ids())));
        let columns =
            [("category", CellType::Text), ("neighbor", id_type), ("name", CellType::Text)];
        let bands = self.within.first().map(|_| ("within", CellType::Real));
        let columns =
            columns.into_iter().chain(bands).map(|(it, kind)| (it.into(), kind)).collect();
        let (layer, scene) =
            (Layer { areas: areas.collect(), id_type }, Scene::most_credited(scenes));
        let warnings = destination.fill(|out| {
            scene.write_features(GeometryType::MultiPolygon, columns, &layer, format, out)
        })?;
        Ok(warnings.iter().map(|warning| warning.in_file(&name)).collect())
    }

    /// The system of the catchments' positions, if that is known.
    #[doc(hidden)]
    pub fn crs(&self) -> Option<&str> {
        self.services[0].scene.network.graph().coordinates().and_then(crs_of)
    }
}

struct Layer<'a> {
    areas: Vec<(&'a Service, &'a Area)>,
    id_type: CellType,
}

impl Features for Layer<'_> {
    fn count(&self) -> usize {
        self.areas.len()
    }

    fn batch_len(&self) -> usize {
        BATCH_LEN
    }

    fn geometry(&self, feature: usize) -> Geometry {
        self.areas[feature].1.shape.clone()
    }

    fn cell(&self, feature: usize, column: usize) -> Cell<'_> {
        let (service, &Area { neighbor, within, .. }) = self.areas[feature];
        match column {
            0 => Cell::Text(service.name().into()),
            1 => id_cell(service.scene.neighbor_ids().id(neighbor), self.id_type),
            2 => {
                service.scene.neighbor_name(neighbor).map_or(Cell::Null, |it| Cell::Text(it.into()))
            }
            _ => within.map_or(Cell::Null, Cell::Real),
        }
    }
}
