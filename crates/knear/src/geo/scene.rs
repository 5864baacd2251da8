//! Where a request's places lie on its network: for solving, and afterwards for drawing.

use std::sync::Arc;
use std::time::{Duration, Instant};

use knear_engine::Workers;
use knear_geo::{Origins, Role, Rules, Snapped, Snapper};
use knear_graph::{Ids, message, message::Hint};
use knear_store::AnyTable;

use crate::distance::Distance;
use crate::entrances::Entrances;
use crate::solve::Rows;
use crate::{Error, Network, Places, Request, Warning, WarningKind};

#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub(crate) network: Network,
    pub(crate) request: Request,
    pub(crate) snapped_terminals: Option<Arc<Snapped>>,
    pub(super) snapped_origins: Option<Arc<Origins>>,
    /// Where the snapped terminals are entered.
    entrances: Option<Entrances>,
    pub(crate) snap_time: Duration,
}

impl Scene {
    /// Snaps those of the request's places that are points. Where the origins are, it also gives
    /// their rows, and how many of them are terminals too.
    pub(crate) fn new(
        request: &Request,
        network: &Network,
    ) -> Result<(Self, Option<(Rows, usize)>), Error> {
        let mut scene = Self::snapped(request, network)?;
        let (started, rows) = (Instant::now(), scene.point_rows()?);
        if rows.is_some() {
            scene.snap_time += started.elapsed();
        }
        Ok((scene, rows))
    }

    /// The scene of [`Scene::new`] alone.
    pub(crate) fn snapped(request: &Request, network: &Network) -> Result<Self, Error> {
        let mut scene = Self {
            network: network.clone(),
            request: request.clone(),
            snapped_terminals: None,
            snapped_origins: None,
            entrances: None,
            snap_time: Duration::ZERO,
        };
        scene.snap_terminals(false)?;
        scene.snap_origins()?;
        Ok(scene)
    }

    /// A scene that had no terminals with these, which may all be too far from the streets. Its time
    /// is theirs alone.
    pub(crate) fn with_terminals(&self, terminals: Places) -> Result<Self, Error> {
        let request = self.request.clone().terminals(terminals);
        let mut scene = Self { request, snap_time: Duration::ZERO, ..self.clone() };
        scene.snap_terminals(true).map(|()| scene)
    }

    fn snap_terminals(&mut self, may_all_be_too_far: bool) -> Result<(), Error> {
        let Some((places, points)) = with_points(&self.request.terminals) else { return Ok(()) };
        let started = Instant::now();
        let snapped = self.rules(Role::of_terminals(self.request.direction)).and_then(|rules| {
            let rules = rules.allow_all_too_far(may_all_be_too_far);
            self.network.streets.terminals(points, rules, || self.snap(points, rules))
        });
        self.enter(snapped.map_err(|error| places.blame(error))?);
        self.snap_time += started.elapsed();
        Ok(())
    }

    fn snap_origins(&mut self) -> Result<(), Error> {
        let Some((places, points)) = with_points(&self.request.origins) else { return Ok(()) };
        let started = Instant::now();
        let rules = self.rules(Role::of_origins(self.request.direction));
        let snapped = rules.and_then(|rules| self.snap(points, rules));
        let origins = Origins::new(snapped.map_err(|error| places.blame(error))?);
        self.snapped_origins = Some(origins.into());
        self.snap_time += started.elapsed();
        Ok(())
    }

    /// The rows that [`Scene::new`] gave.
    pub(crate) fn point_rows(&self) -> Result<Option<(Rows, usize)>, Error> {
        let Some(origins) = &self.snapped_origins else { return Ok(None) };
        let workers = &Workers::new(self.request.threads)?;
        let (for_query, selves) =
            origins.for_query(self.snapped_terminals.as_deref(), self.request.k, workers)?;
        Ok(Some((Rows::Points(for_query, origins.places().ids().clone()), selves)))
    }

    /// The terminals as entrances, unless they are all vertices.
    pub(crate) fn terminals(&self) -> Option<&Entrances> {
        self.entrances.as_ref().or(self.request.terminal_entrances())
    }

    /// The ids that neighbors are positions in.
    pub(crate) fn neighbor_ids(&self) -> &Ids {
        self.terminals().map_or(self.network.ids(), Entrances::ids)
    }

    pub(crate) fn neighbor_name(&self, neighbor: u32) -> Option<&str> {
        self.snapped_terminals.as_ref()?.places().name(neighbor)
    }

    /// The terminals, then the origins, as far as they are points, each with whether it is origins.
    pub(super) fn points(&self) -> impl Iterator<Item = (bool, &Snapped)> + Clone {
        let terminals = self.snapped_terminals.as_deref().map(|snapped| (false, snapped));
        terminals.into_iter().chain(self.snapped_origins.as_deref().map(|it| (true, it.snapped())))
    }

    /// What a user should hear of the points, given any `table` of their rows.
    pub(crate) fn warnings(&self, table: Option<&AnyTable>) -> Vec<Warning> {
        let mut all = Vec::new();
        for (is_origin, snapped) in self.points() {
            let of_crs = snapped
                .crs_warnings()
                .iter()
                .map(|it| Warning::new(WarningKind::Input, it.message()));
            let too_far =
                snapped.warning().map(|it| Warning::new(WarningKind::LeftOut, it.message()));
            let unreached = table.filter(|_| is_origin).and_then(|it| self.unreached(snapped, it));
            let places = if is_origin { &self.request.origins } else { &self.request.terminals };
            let label = places.as_ref().and_then(|places: &Places| places.label.as_deref());
            all.extend(of_crs.chain(too_far).chain(unreached).map(|warning| match label {
                Some(label) => warning.in_file(label),
                None => warning,
            }));
        }
        all
    }

    /// Few points can stand for many `people`, which are given for each row.
    pub(crate) fn people_left_out(&self, people: &[f64]) -> Option<Warning> {
        let places = self.request.origins.as_ref().filter(|it| it.population.is_some())?;
        let left_out = self.snapped_origins.as_ref()?.left_out().iter();
        let count: f64 = left_out.map(|point| people[point.place() as usize]).sum();
        let [count, total] = [count, people.iter().sum()].map(knear_layer::rounded);
        let problem = format!("the points left out hold {count} of {total} people");
        let warning = Warning::new(WarningKind::LeftOut, problem + ", who count as unreached");
        (count > 0.0)
            .then(|| places.label.as_deref().map_or(warning.clone(), |it| warning.in_file(it)))
    }

    fn unreached(&self, origins: &Snapped, table: &AnyTable) -> Option<Warning> {
        let is_unreached =
            |&row: &u32| table.neighbors(row).is_empty() && !origins.is_left_out(row);
        let rows = (0..table.row_count() as u32).filter(is_unreached);
        let (count, total) = (rows.clone().count(), table.row_count());
        let (limit, reason) = match self.request.max_distance.given {
            Some(_) => (message!(" within ", Hint::MaxDistance), ""),
            None => (message!(""), ", since no way joins their streets to any"),
        };
        let message = message!(
            format!("{count} of {total} points reach no place"),
            limit,
            format!("{reason} ({}); ", origins.places().examples(rows)),
            Hint::Snaps,
            " lists where each joined"
        );
        (count > 0).then(|| Warning::new(WarningKind::Unreached, message))
    }

    fn rules(&self, role: Role) -> Result<Rules, Error> {
        if self.network.graph().coordinates().is_none() {
            let problem = "points need a graph with coordinates; give those with ";
            return Err(Error::usage(message!(problem, Hint::Coordinates)));
        }
        let max_snap = self.request.max_snap.unwrap_or(Snapper::DEFAULT_MAX_SNAP);
        Ok(Rules::new(role, max_snap, self.network.graph().unit())?)
    }

    fn snap(&self, points: &knear_geo::Places, rules: Rules) -> Result<Snapped, Error> {
        let workers = &Workers::new(self.request.threads)?;
        let (network, progress) = (&self.network, &self.request.progress);
        let index = network.streets.index(network.graph(), workers, progress)?;
        Ok(index.snap(points, rules, workers, progress.begin("snapping"))?)
    }

    fn enter(&mut self, terminals: Arc<Snapped>) {
        let entrances = terminals.terminals();
        self.entrances = Some(Entrances {
            vertex_ids: self.network.ids().clone(),
            own_ids: Some(terminals.places().ids().clone()),
            list: entrances.iter().map(|(id, at, offset)| (id, at, offset.to_number())).collect(),
        });
        self.snapped_terminals = Some(terminals);
    }
}

fn with_points(places: &Option<Places>) -> Option<(&Places, &knear_geo::Places)> {
    let places = places.as_ref()?;
    Some((places, places.as_points()?))
}
