//! The findings of one category.

use std::sync::Arc;

use knear_engine::Table;
use knear_graph::{Id, Weight};
use knear_io::geometry::Geometry;
use knear_served::{Access, Load};
use knear_store::AnyTable;

use crate::geo::Scene;
use crate::{Answer, Error, ErrorKind};

/// How the places of one category serve people.
#[derive(Clone, Debug)]
pub struct Service {
    /// None where there are no categories.
    pub(super) category: Option<String>,
    pub(crate) scene: Scene,
    pub(crate) answer: Option<Answer>,
    access: Access,
    /// Each terminal's number among the neighbors, with its load.
    loads: Arc<Vec<(u32, Load)>>,
    /// None until they are drawn.
    pub(super) areas: Option<Arc<Vec<Area>>>,
}

/// A catchment, or one band of it.
#[derive(Debug)]
pub(super) struct Area {
    pub(super) neighbor: u32,
    pub(super) within: Option<f64>,
    pub(super) shape: Geometry,
}

impl Service {
    /// Sums up `table`, which has the ranks that `scene` asks for and at least two.
    pub(crate) fn new(
        category: Option<&str>,
        scene: Scene,
        table: &AnyTable,
        people: &[f64],
        within: &[f64],
    ) -> Result<Self, Error> {
        let (access, loads) = match table {
            AnyTable::Whole(table) => figures(&scene, table, people, within),
            AnyTable::Float(table) => figures(&scene, table, people, within),
        };
        let of_places = loads.iter().flat_map(|(_, load)| [load.mean, load.mean_if_closed]);
        if !of_places.chain([access.mean, access.mean_of_k]).flatten().all(f64::is_finite) {
            let message = "people times distance is more than a float holds; scale either down";
            return Err(Error::new(ErrorKind::Overflow, message));
        }
        let category = category.map(String::from);
        Ok(Self { category, scene, answer: None, access, loads: loads.into(), areas: None })
    }

    /// Its category, which is `all` where there are none.
    pub fn name(&self) -> &str {
        self.category.as_deref().unwrap_or("all")
    }

    /// How far people have to go.
    pub fn access(&self) -> &Access {
        &self.access
    }

    /// The id, any name and the load of each place, in id order.
    pub fn loads(&self) -> impl ExactSizeIterator<Item = (Id<'_>, Option<&str>, Load)> {
        let ids = self.scene.neighbor_ids();
        self.loads.iter().map(|&(at, load)| (ids.id(at), self.scene.neighbor_name(at), load))
    }

    /// Its rows, unless the study was told not to [keep them](crate::Study::keep_rows).
    pub fn answer(&self) -> Result<&Answer, Error> {
        self.answer
            .as_ref()
            .ok_or_else(|| Error::usage("the study kept no rows; have it keep them"))
    }

    /// The id, any name, the band's limit and the shape of each catchment that was drawn.
    #[doc(hidden)]
    pub fn areas(&self) -> impl Iterator<Item = (Id<'_>, Option<&str>, Option<f64>, &Geometry)> {
        self.drawn().iter().map(|&Area { neighbor, within, ref shape }| {
            let name = self.scene.neighbor_name(neighbor);
            (self.scene.neighbor_ids().id(neighbor), name, within, shape)
        })
    }

    pub(super) fn drawn(&self) -> &[Area] {
        self.areas.as_deref().map_or(&[], Vec::as_slice)
    }
}

fn figures<W: Weight>(
    scene: &Scene,
    table: &Table<W>,
    people: &[f64],
    within: &[f64],
) -> (Access, Vec<(u32, Load)>) {
    let loads = Load::of_places(table, people, scene.neighbor_ids().len());
    let loads = match scene.terminals().filter(|it| it.own_ids.is_none()) {
        // The neighbors' ids are the graph's, of which only some are terminals.
        Some(vertices) => {
            let mut places = Vec::from_iter(vertices.list.iter().map(|&(place, ..)| place));
            places.sort_unstable();
            places.dedup();
            places.into_iter().map(|place| (place, loads[place as usize])).collect()
        }
        None => (0..).zip(loads).collect(),
    };
    (Access::of(table, people, scene.request.k, within), loads)
}
