//! From each category's places to their catchments.

use knear_engine::{Progress, Workers};
use knear_geo::{Hold, metres_per_unit};
use knear_graph::{Number, message, message::Hint};
use knear_io::geometry::Geometry;
use knear_served::catchments::{Catchment, Catchments, Frontage};
use knear_store::AnyTable;

use super::service::{Area, Service};
use super::services::Findings;
use crate::solve::Rows;
use crate::{Error, MaxDistance, Request};

pub(super) const CATCHMENTS: &str = "catchments";
/// Borders are placed to a fixed part of the margin, so beyond this they would miss whole blocks.
const WIDEST_MARGIN: f64 = 10_000.0;

impl Findings {
    /// The metres from the streets at which the command ends catchments, unless it is told otherwise.
    pub const DEFAULT_AREA_MARGIN: f64 = 100.0;

    /// `--areas`: the same findings with each place's catchment, for [`Findings::write_areas`] and
    /// the map. Those end `margin` metres from the streets.
    pub fn with_areas(mut self, margin: f64, progress: &Progress) -> Result<Self, Error> {
        if !(margin > 0.0 && margin <= WIDEST_MARGIN) {
            let problem = format!(" is {margin}; give metres above 0 and up to {WIDEST_MARGIN}");
            return Err(Error::usage(message!(Hint::AreaMargin, problem)));
        }
        let mut limits = self.within.clone();
        limits.sort_unstable_by(f64::total_cmp);
        for service in &mut self.services {
            service.areas = Some(service.draw(margin, &limits, progress)?.into());
        }
        Ok(self)
    }
}

impl Service {
    fn draw(&self, margin: f64, limits: &[f64], progress: &Progress) -> Result<Vec<Area>, Error> {
        let (request, graph) = (&self.scene.request, self.scene.network.graph());
        self.scene.network.check_coordinates(CATCHMENTS)?;
        if self.scene.terminals().is_none() {
            let problem = "catchments need places; give some with ";
            return Err(Error::usage(message!(problem, Hint::Terminals, " or ", Hint::Tag)));
        }
        let catchments = Catchments {
            graph,
            metres_per_unit: graph.coordinates().map_or([1.0; 2], metres_per_unit),
            margin,
            direction: request.direction,
            limits,
            max_distance: request.max_distance.given.map_or(f64::INFINITY, Number::to_f64),
        };
        let holds = self.scene.snapped_terminals.iter().flat_map(|places| places.holds());
        let frontages = Vec::from_iter(holds.map(|Hold { place, ends, listed, span, walk }| {
            Frontage { place, ends, listed, span, walk }
        }));
        let (table, workers) = (self.of_vertices(progress)?, Workers::new(request.threads)?);
        let stage = progress.begin("drawing catchments");
        let drawn = match &table {
            AnyTable::Whole(table) => catchments.draw(table, &frontages, &workers, stage),
            AnyTable::Float(table) => catchments.draw(table, &frontages, &workers, stage),
        };
        let area = |Catchment { place, within, polygons }| Area {
            neighbor: place,
            within,
            shape: Geometry { polygons, ..Geometry::default() },
        };
        Ok(drawn?.into_iter().map(area).collect())
    }

    /// The nearest place of every vertex, however far.
    fn of_vertices(&self, progress: &Progress) -> Result<AnyTable, Error> {
        let asked = &self.scene.request;
        let is_that = asked.origins.is_none() && !asked.exclude_self;
        if let Some(answer) = &self.answer
            && is_that
            && asked.max_distance.given.is_none()
        {
            return Ok(answer.table().clone());
        }
        let request = Request { k: 1, ..asked.clone() }.progress(progress.clone());
        let request = request.exclude_self(false).max_distance(MaxDistance::default());
        let stored = request.solve(&self.scene.network, self.scene.terminals(), Rows::Vertices)?;
        Ok(stored.table().clone())
    }
}
