//! Answers as maps, and as GeoJSON.

use std::{io::Write, path::Path};

use knear_engine::{Progress, Table};
use knear_geo::Map;
use knear_graph::{Vertex, message, message::Hint};
use knear_store::AnyTable;

use super::scene::Scene;
use crate::distance::Distance;
use crate::entrances::Entrances;
use crate::{Answer, Error, Places};

impl Answer {
    pub(crate) fn write_geojson(
        &self,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<(), Error> {
        let scene = self.drawable_scene()?;
        let (vertices, stage) = (self.origin_vertices(scene), progress.current());
        let vertices = vertices.as_deref();
        match (self.table(), &scene.snapped_origins) {
            (AnyTable::Float(rows), Some(origins)) => {
                let map = Map::of_origins(scene.network.graph(), origins, rows)?;
                scene.draw(map, |map| map.write_features(out, stage))
            }
            (AnyTable::Whole(rows), _) => {
                let map = scene.map_of_rows(vertices, rows)?;
                scene.draw(map, |map| map.write_features(out, stage))
            }
            (AnyTable::Float(rows), None) => {
                let map = scene.map_of_rows(vertices, rows)?;
                scene.draw(map, |map| map.write_features(out, stage))
            }
        }
    }

    pub(super) fn drawable_scene(&self) -> Result<&Scene, Error> {
        let scene = self.scene.as_ref().ok_or_else(|| {
            let problem = "a stored table has no streets to draw; write the map from ";
            Error::usage(message!(problem, Hint::Run))
        })?;
        scene.request.check_drawable(&scene.network).map(|()| scene)
    }

    /// The vertex of each row, where the origins are vertices.
    pub(super) fn origin_vertices(&self, scene: &Scene) -> Option<Vec<Vertex>> {
        let vertices = self.row_ids().iter().filter_map(|id| scene.network.ids().position(id));
        scene.request.origin_entrances().map(|_| vertices.collect())
    }
}

impl Scene {
    pub(super) fn is_from_openstreetmap(&self) -> bool {
        let places = self.request.terminals.as_ref();
        self.network.source.openstreetmap || places.is_some_and(|it| it.are_tagged)
    }

    /// A map of the rows of `vertices`, or else of all.
    fn map_of_rows<'a, W: Distance>(
        &'a self,
        vertices: Option<&'a [Vertex]>,
        rows: &'a Table<W>,
    ) -> Result<Map<'a, W>, knear_geo::Error> {
        match vertices {
            Some(vertices) => Map::of_origin_vertices(self.network.graph(), vertices, rows),
            None => Map::new(self.network.graph(), rows),
        }
    }

    /// Tells `map` what the rows list, and has `write` write it.
    pub(super) fn draw<W: Distance, T>(
        &self,
        map: Map<W>,
        write: impl FnOnce(Map<W>) -> Result<T, knear_geo::Error>,
    ) -> Result<T, Error> {
        let places = self.request.terminals.as_ref();
        let is_osm = self.is_from_openstreetmap();
        let listed = self.request.terminal_entrances();
        let terminals = listed.map(|entrances| (Entrances::terminals(entrances), entrances.ids()));
        let mut map = map.direction(self.request.direction).with_openstreetmap_credit(is_osm);
        if let Some(title) = places.and_then(title) {
            map = map.title(title);
        }
        if let Some(snapped) = &self.snapped_terminals {
            map = map.places(snapped);
        } else if let Some((terminals, ids)) = &terminals {
            map = map.terminals(terminals, ids);
        }
        Ok(write(map)?)
    }
}

/// The tags, or the file's name without its folders, which are no business of a shared map.
fn title(places: &Places) -> Option<&str> {
    let label = places.label.as_deref()?;
    if places.are_tagged { Some(label) } else { Path::new(label).file_name()?.to_str() }
}
