//! From a request and its categories to findings, one category at a time.

use std::collections::HashSet;
use std::time::Instant;

use knear_engine::{Engine, Table};
use knear_graph::{Ids, Number, Weight, message, message::Hint};
use knear_store::{AnyTable, StoredTable};

use crate::entrances::Entrances;
use crate::geo::Scene;
use crate::run::no_selves;
use crate::{Answer, Categories, Error, Findings, Network, Places, Request, Service, Warning};

/// Who is served: a [`Request`] for each of some categories, weighed by the people of its origins.
///
/// The streets are indexed, the graph prepared and the origins snapped once for all categories.
///
/// ```
/// use knear::{Categories, Network, Places, Request, Study};
///
/// let network = Network::from_arcs([("hill", "mill", 400u64), ("mill", "port", 100)])?.undirected()?;
/// let homes = Places::vertices(&network, ["hill", "mill"])?.with_population([10.0, 30.0])?;
/// let categories = Categories::new()
///     .with("food", Places::vertices(&network, ["mill", "port"])?)
///     .with("care", Places::vertices(&network, ["port"])?);
/// let study = Study::new(Request::new(1).origins(homes)).categories(categories).within([300.0]);
/// let findings = study.run(&network)?;
///
/// let care = &findings.services()[1];
/// assert_eq!((care.access().mean, care.access().within[0]), (Some(200.0), 0.75));
/// let (id, _, load) = findings.services()[0].loads().next().unwrap();
/// assert_eq!((id, load.population, load.mean_if_closed), ("mill".into(), 40.0, Some(200.0)));
/// # Ok::<(), knear::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Study {
    request: Request,
    categories: Option<Categories>,
    within: Vec<f64>,
    keeps_rows: bool,
}

impl Study {
    /// A study of the request's terminals, as the one category `all`.
    pub fn new(request: Request) -> Self {
        Self { request, categories: None, within: Vec::new(), keeps_rows: true }
    }

    /// `--category` and `--by`: asks about each of these. The request must then have no terminals.
    pub fn categories(self, categories: Categories) -> Self {
        Self { categories: Some(categories), ..self }
    }

    /// `--within`: the distances for which the summary has a share, and at which catchments are cut.
    pub fn within(self, distances: impl IntoIterator<Item = f64>) -> Self {
        Self { within: distances.into_iter().collect(), ..self }
    }

    /// Whether the findings keep the rows, as they do by default. Without, only one category's are
    /// in memory at a time, and there is no map and there are no routes.
    pub fn keep_rows(self, keeps_rows: bool) -> Self {
        Self { keeps_rows, ..self }
    }

    /// Answers the request for each category.
    pub fn run(&self, network: &Network) -> Result<Findings, Error> {
        let within = self.checked_limits()?;
        let (shared, scenes) = match &self.categories {
            Some(categories) => self.scenes(categories, network)?,
            None => {
                self.request.check_places(network)?;
                let scene = Scene::snapped(&self.request, network)?;
                (None, vec![(None, scene)])
            }
        };
        let people = match &self.request.origins {
            Some(origins) => origins.people_by_row()?,
            None => vec![1.0; network.vertex_count()],
        };
        let mut findings = Findings {
            services: Vec::new(),
            warnings: shared.iter().flat_map(|scene| scene.warnings(None)).collect(),
            snap_time: shared.map(|scene| scene.snap_time).unwrap_or_default(),
            engine: String::new(),
            within,
        };
        let (shared_warnings, mut has_selves) = (findings.warnings.clone(), false);
        for (name, mut scene) in scenes {
            let stored = self.solve(&mut scene)?;
            has_selves |= scene.request.exclude_self;
            let own = warnings(name, &scene, stored.table(), &shared_warnings);
            findings.warnings.extend(own);
            findings.snap_time += scene.snap_time;
            if findings.engine.is_empty() || has_places(&scene) {
                findings.engine.clone_from(&stored.query().engine);
            }
            let mut service = Service::new(name, scene, stored.table(), &people, &findings.within)?;
            if self.keeps_rows {
                let (stored, scene) = (as_asked(stored, &service.scene)?, service.scene.clone());
                service.answer = Some(Answer::in_scene(stored, scene));
            }
            findings.services.push(service);
        }
        findings.warnings.extend(findings.services[0].scene.people_left_out(&people));
        if self.request.exclude_self && !has_selves { Err(no_selves()) } else { Ok(findings) }
    }

    /// The limits in their order, each once.
    fn checked_limits(&self) -> Result<Vec<f64>, Error> {
        let (mut limits, most) = (Vec::new(), self.request.max_distance.given);
        for &limit in &self.within {
            Number::try_from(limit)
                .map_err(|error| Error::usage(message!(Hint::Within, format!(" {error}"))))?;
            if most.is_some_and(|most| limit > most.to_f64()) {
                let (limit, advice) = (format!(" {limit} is beyond "), "; lower it, or raise that");
                return Err(Error::usage(message!(Hint::Within, limit, Hint::MaxDistance, advice)));
            }
            if !limits.contains(&limit) {
                limits.push(limit.abs());
            }
        }
        Ok(limits)
    }

    /// The scene of the origins alone, and that of each category.
    fn scenes<'a>(
        &self,
        categories: &'a Categories,
        network: &Network,
    ) -> Result<(Option<Scene>, Vec<Named<'a>>), Error> {
        check_names(categories)?;
        if self.request.terminals.is_some() {
            let problem = " does not go with categories; give those places a category too";
            return Err(Error::usage(message!(Hint::Terminals, problem)));
        }
        let given = Vec::from_iter(categories.list.iter().filter_map(|(_, it)| it.as_ref()));
        let asking = |places: &Places| self.request.clone().terminals(places.clone());
        given.iter().try_for_each(|places| asking(places).check_places(network))?;
        // Only elimination gains by preparing, and it would do that work for each category.
        let may_eliminate = matches!(self.request.engine, Engine::Auto | Engine::Elimination);
        let network = match given.len() > 1 && may_eliminate {
            true => network.prepared_when_needed(),
            false => network.clone(),
        };
        let (shared, mut scenes) = (Scene::snapped(&self.request, &network)?, Vec::new());
        for (name, places) in &categories.list {
            let places = places.clone().unwrap_or_else(|| nowhere(&network));
            scenes.push((Some(&**name), shared.with_terminals(places)?));
        }
        // If no place at all is near the streets, a run of one category says what may be wrong.
        if let Some(places) = given.first().filter(|_| !scenes.iter().any(|it| has_places(&it.1))) {
            Scene::snapped(&asking(places), &network)?;
        }
        Ok((Some(shared), scenes))
    }

    /// At least two ranks, which loads need. A scene with nobody to exclude stops asking for that.
    fn solve(&self, scene: &mut Scene) -> Result<StoredTable, Error> {
        let (started, points) = (Instant::now(), scene.point_rows()?);
        if points.is_some() {
            scene.snap_time += started.elapsed();
        }
        let (rows, is_self_missing) = scene.request.unchecked_rows(points)?;
        scene.request.exclude_self &= !is_self_missing && has_places(scene);
        let k = if self.request.k == 1 { 2 } else { self.request.k };
        Request { k, ..scene.request.clone() }.solve(&scene.network, scene.terminals(), rows)
    }
}

/// A scene, and any name of its category.
type Named<'a> = (Option<&'a str>, Scene);

fn check_names(categories: &Categories) -> Result<(), Error> {
    let mut seen = HashSet::new();
    match categories.names().find(|name| name.trim().is_empty() || !seen.insert(*name)) {
        Some(name) if name.trim().is_empty() => {
            Err(Error::usage("a category has no name; give it one"))
        }
        Some(name) => Err(Error::usage(format!("two categories are called {name:?}; rename one"))),
        None if seen.is_empty() => Err(Error::usage("there is no category; give at least one")),
        None => Ok(()),
    }
}

/// The terminals of a category that has none.
fn nowhere(network: &Network) -> Places {
    let (vertex_ids, own_ids) = (network.ids().clone(), Some(Ids::consecutive(0, 0)));
    Places::at(Entrances { vertex_ids, own_ids, list: Vec::new() })
}

fn has_places(scene: &Scene) -> bool {
    scene.terminals().is_none_or(|terminals| !terminals.list.is_empty())
}

/// What a user should hear of one category, beyond what is `shared` by all.
fn warnings(
    name: Option<&str>,
    scene: &Scene,
    table: &AnyTable,
    shared: &[Warning],
) -> Vec<Warning> {
    let Some(name) = name else { return scene.warnings(Some(table)) };
    let all = scene.warnings(Some(table).filter(|_| has_places(scene)));
    let own = all.iter().filter(|it| !shared.contains(it)).map(|it| it.in_category(name));
    let is_cut_off = !has_places(scene) && scene.snapped_terminals.is_some();
    own.chain(is_cut_off.then(|| Warning::no_place(name, "none is near a street"))).collect()
}

/// The rows without the second rank, if only the loads wanted that.
fn as_asked(stored: StoredTable, scene: &Scene) -> Result<StoredTable, Error> {
    fn nearest<W: Weight>(table: &Table<W>) -> Result<Table<W>, Error> {
        Ok(Table::from_rows(table.k().min(1), table.rows().map(|row| row.iter().take(1)))?)
    }
    let table: AnyTable = match stored.table() {
        _ if scene.request.k > 1 => return Ok(stored),
        AnyTable::Whole(table) => nearest(table)?.into(),
        AnyTable::Float(table) => nearest(table)?.into(),
    };
    let mut query = stored.query().clone();
    query.k = 1;
    let (row_ids, neighbor_ids) = (stored.row_ids().clone(), stored.neighbor_ids().clone());
    Ok(StoredTable::new(table, row_ids, neighbor_ids, query).with_unit(stored.unit()))
}
