//! What the Python package needs to lay out an answer's rows: as a layer, or in the order given.

use knear_graph::Ids;
use knear_layer::crs_of;

use crate::{Answer, Error, Places};

/// What the GeoJSON output says besides the table.
#[derive(Clone, Debug)]
pub struct Layout<'a> {
    /// The system of the positions, if that is known.
    pub crs: Option<&'a str>,
    /// Where each row is, in the graph's coordinates.
    pub positions: Vec<[f64; 2]>,
    /// The name of each row, if any has one.
    pub row_names: Option<Vec<Option<&'a str>>>,
    /// The name of each neighbor, if any has one.
    pub neighbor_names: Option<Vec<Option<&'a str>>>,
}

impl Answer {
    /// Where the rows are, and what they and the neighbors are called.
    #[doc(hidden)]
    pub fn layout(&self) -> Result<Layout<'_>, Error> {
        let scene = self.drawable_scene()?;
        let coordinates =
            scene.network.graph().coordinates().ok_or(knear_geo::Error::NoCoordinates)?;
        let origins = scene.snapped_origins.as_deref().map(knear_geo::Origins::snapped);
        let positions = match (origins, self.origin_vertices(scene)) {
            (Some(origins), _) => {
                (0..self.row_ids().len() as u32).map(|row| origins.position(row)).collect()
            }
            (_, Some(vertices)) => {
                vertices.into_iter().map(|it| coordinates.position(it)).collect()
            }
            _ => coordinates.positions().to_vec(),
        };
        let [row_names, neighbor_names] =
            [origins, scene.snapped_terminals.as_deref()].map(|snapped| {
                let places = snapped?.places();
                let names: Vec<_> =
                    (0..places.len() as u32).map(|place| places.name(place)).collect();
                names.iter().any(Option::is_some).then_some(names)
            });
        Ok(Layout { crs: crs_of(coordinates), positions, row_names, neighbor_names })
    }

    /// The row of each origin and the neighbor number of each terminal, as they were given.
    #[doc(hidden)]
    pub fn given_order(&self) -> [Option<Vec<u32>>; 2] {
        let Some(scene) = &self.scene else { return [None, None] };
        let order = |places: &Places, ids: &Ids| match (places.as_points(), places.as_entrances()) {
            (Some(points), _) => Some(points.order().to_vec()),
            (_, entrances) => {
                let entrances = entrances?;
                entrances
                    .list
                    .iter()
                    .map(|&(at, ..)| ids.position(entrances.ids().id(at)))
                    .collect()
            }
        };
        [(&scene.request.origins, self.row_ids()), (&scene.request.terminals, self.neighbor_ids())]
            .map(|(places, ids)| order(places.as_ref()?, ids))
    }

    /// How many vertices its map would show; none if it has no map.
    #[doc(hidden)]
    pub fn drawn_vertex_count(&self) -> usize {
        self.drawable_scene().map_or(0, |scene| scene.network.vertex_count())
    }

    /// How long indexing the streets and snapping took.
    #[doc(hidden)]
    pub fn snap_time(&self) -> std::time::Duration {
        self.scene.as_ref().map(|scene| scene.snap_time).unwrap_or_default()
    }
}
