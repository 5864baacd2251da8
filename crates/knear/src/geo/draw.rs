//! An answer as GeoJSON, or as a page.

use std::{io::Write, path::Path};

use knear_engine::{Progress, Table};
use knear_geo::Map;
use knear_graph::{Vertex, message, message::Hint};
use knear_store::AnyTable;

use super::scene::Scene;
use crate::distance::Distance;
use crate::entrances::Entrances;
use crate::solve::Rows;
use crate::{Answer, Error, Places, Warning, WarningKind};

impl Answer {
    /// The page of the map, and what a user should hear of it.
    #[doc(hidden)]
    pub fn to_html(&self, progress: &Progress) -> Result<(String, Vec<Warning>), Error> {
        let mut page = Vec::new();
        let warnings = self.write_page(&mut page, progress)?;
        Ok((String::from_utf8_lossy(&page).into_owned(), warnings))
    }

    pub(crate) fn write_geojson(
        &self,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<(), Error> {
        let scene = self.drawable_scene()?;
        let (graph, vertices) = (scene.network.graph(), self.origin_vertices(scene));
        if let (Some(origins), AnyTable::Float(rows)) = (&scene.snapped_origins, self.table()) {
            return scene.draw(Map::of_origins(graph, origins, rows)?, |map| {
                map.write_features(out, progress.current())
            });
        }
        match self.table() {
            AnyTable::Whole(table) => {
                scene.write_vertices(vertices.as_deref(), table, out, progress)
            }
            AnyTable::Float(table) => {
                scene.write_vertices(vertices.as_deref(), table, out, progress)
            }
        }
    }

    /// The page colours all streets, so it solves for all vertices where only origins have rows.
    pub(crate) fn write_page(
        &self,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<Vec<Warning>, Error> {
        let scene = self.drawable_scene()?;
        let solved;
        let mut of_vertices = self.table();
        if scene.request.origins.is_some() {
            let mut request = scene.request.clone().progress(progress.clone());
            request.exclude_self &= request.terminals.as_ref().is_none_or(Places::are_vertices);
            solved = request.solve(&scene.network, scene.terminals(), Rows::Vertices)?;
            of_vertices = solved.table();
        }
        let reduction = match of_vertices {
            AnyTable::Whole(table) => self.write_page_of(scene, table, out, progress)?,
            AnyTable::Float(table) => self.write_page_of(scene, table, out, progress)?,
        };
        Ok(reduction
            .into_iter()
            .map(|sentence| Warning::new(WarningKind::Output, sentence))
            .collect())
    }

    fn write_page_of<W: Distance>(
        &self,
        scene: &Scene,
        of_vertices: &Table<W>,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<Option<String>, Error> {
        let (mut map, vertices) =
            (Map::new(scene.network.graph(), of_vertices)?, self.origin_vertices(scene));
        if let (Some(origins), AnyTable::Float(rows)) = (&scene.snapped_origins, self.table()) {
            map = map.origins(origins, rows);
        } else if let Some(vertices) = &vertices {
            map = map.origin_vertices(vertices);
        }
        scene.draw(map, |map| map.write_page(out, progress.begin("drawing the map")))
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

    /// GeoJSON of the rows of `vertices`, or else of all.
    fn write_vertices<W: Distance>(
        &self,
        vertices: Option<&[Vertex]>,
        table: &Table<W>,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<(), Error> {
        let map = match vertices {
            Some(vertices) => Map::of_origin_vertices(self.network.graph(), vertices, table),
            None => Map::new(self.network.graph(), table),
        };
        self.draw(map?, |map| map.write_features(out, progress.current()))
    }

    /// Tells `map` what the rows list, and has `write` write it.
    fn draw<W: Distance, T>(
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
