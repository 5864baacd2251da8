//! Where a request's places lie on its network: for solving, and afterwards for drawing.

use std::{borrow::Cow, io::Write, path::Path, sync::OnceLock};

use knear_engine::{Direction, Table};
use knear_geo::{Map, Origins, Snapped};
use knear_store::AnyTable;

use crate::entrances::{Entrances, with_rows};
use crate::places::Kind;
use crate::solver::{Distance, get_or_make};
use crate::{Answer, Error, Format, Network, Places, Request, Warning, WarningKind};

/// A network's edges by position, for each direction that has been asked in.
#[derive(Debug, Default)]
pub(crate) struct EdgeIndexes([OnceLock<knear_geo::Snapper>; 2]);

#[derive(Clone, Debug)]
pub(crate) struct Scene {
    network: Network,
    request: Request,
    pub(super) terminals: Option<Snapped>,
    pub(super) origins: Option<Origins>,
    /// Where the snapped terminals are entered.
    entrances: Option<Entrances>,
}

impl Scene {
    /// Snaps those of the request's places that are points.
    pub(crate) fn new(request: &Request, network: &Network) -> Result<Self, Error> {
        let terminals = snap(&request.terminals, request, network, knear_geo::Snapper::snap)?;
        let origins = snap(&request.origins, request, network, knear_geo::Snapper::snap_origins)?;
        let entrances = terminals.as_ref().map(|snapped| Entrances {
            vertex_ids: network.ids().clone(),
            own_ids: Some(snapped.places().ids().clone()),
            list: snapped
                .terminals()
                .iter()
                .map(|(id, at, way)| (id, at, way.to_number()))
                .collect(),
        });
        Ok(Self {
            network: network.clone(),
            request: request.clone(),
            terminals,
            origins,
            entrances,
        })
    }

    pub(crate) fn entrances(&self) -> Option<&Entrances> {
        self.entrances.as_ref()
    }

    /// Gives the answer the rows of the points, the warnings, and this scene.
    pub(crate) fn complete(self, mut answer: Answer) -> Result<Answer, Error> {
        if let Some(origins) = &self.origins {
            let (all, beside) = (&answer.of_vertices, self.terminals.as_ref());
            let limit = all.query().max_distance.map(|limit| limit.to_f64());
            let rows = match all.table() {
                AnyTable::Whole(table) => origins.rows(table, beside, limit)?,
                AnyTable::Float(table) => origins.rows(table, beside, limit)?,
            };
            answer.of_origins = Some(with_rows(all, rows.into(), origins.places().ids().clone()));
        }
        let too_far = [
            (&self.request.terminals, self.terminals.as_ref().and_then(Snapped::warning)),
            (&self.request.origins, self.origins.as_ref().and_then(Origins::warning)),
        ];
        answer.warnings.extend(too_far.into_iter().filter_map(|(places, warning)| {
            let warning = Warning::new(WarningKind::LeftOut, warning?);
            Some(places.as_ref()?.label.iter().fold(warning, |it, label| it.in_file(label)))
        }));
        Ok(Answer { scene: Some(self), ..answer })
    }

    fn draw<W: Distance>(
        &self,
        table: &Table<W>,
        answer: &Answer,
        format: Format,
        out: &mut dyn Write,
    ) -> Result<(), Error> {
        let [listed, owners] = [&self.request.terminals, &self.request.origins]
            .map(|places| places.as_ref()?.as_entrances());
        let terminals = listed.map(Entrances::terminals);
        let vertices = owners.map(Entrances::drawable_vertices).transpose()?;

        let mut map = Map::new(self.network.graph(), table)?
            .direction(self.request.direction)
            .with_openstreetmap_credit(self.credits_openstreetmap());
        if let Some(title) = self.request.terminals.as_ref().and_then(title) {
            map = map.title(title);
        }
        if let Some(snapped) = &self.terminals {
            map = map.places(snapped);
        } else if let Some(terminals) = &terminals {
            map = map.terminals(terminals, answer.neighbor_ids());
        }
        if let (Some(origins), AnyTable::Float(rows)) = (&self.origins, answer.table()) {
            map = map.origins(origins, rows);
        } else if let Some(vertices) = &vertices {
            map = map.origin_vertices(vertices);
        }
        Ok(if format == Format::Html { map.write_html(out) } else { map.write_geojson(out) }?)
    }

    fn credits_openstreetmap(&self) -> bool {
        self.network.source.openstreetmap
            || self.request.terminals.as_ref().is_some_and(|places| places.are_tagged)
    }
}

pub(crate) fn draw(answer: &Answer, format: Format, out: &mut dyn Write) -> Result<(), Error> {
    let scene = answer.scene.as_ref().ok_or_else(|| {
        Error::usage("a stored table has no streets to draw; write the map from `knear run`")
    })?;
    match answer.of_vertices.table() {
        AnyTable::Whole(table) => scene.draw(table, answer, format, out),
        AnyTable::Float(table) => scene.draw(table, answer, format, out),
    }
}

fn snap<T>(
    places: &Option<Places>,
    request: &Request,
    network: &Network,
    snap: fn(&knear_geo::Snapper, &knear_geo::Places) -> Result<T, knear_geo::Error>,
) -> Result<Option<T>, Error> {
    let Some(places @ Places { kind: Kind::Points(points), .. }) = places else { return Ok(None) };
    let snapped = edge_index(request, network).and_then(|index| Ok(snap(&index, points)?));
    snapped.map(Some).map_err(|error| places.blame(error))
}

fn edge_index<'a>(
    request: &Request,
    network: &'a Network,
) -> Result<Cow<'a, knear_geo::Snapper>, Error> {
    if network.graph().coordinates().is_none() {
        return Err(Error::usage("points need a graph with coordinates; give those with --nodes"));
    }
    let cell = &network.edge_indexes.0[usize::from(request.direction == Direction::Inbound)];
    let index = get_or_make(cell, || knear_geo::Snapper::new(network.graph(), request.direction))?;
    Ok(match request.max_snap {
        Some(metres) => Cow::Owned(index.clone().max_snap(metres)?),
        None => Cow::Borrowed(index),
    })
}

/// The tags, or the file's name without its folders, which are no business of a shared map.
fn title(places: &Places) -> Option<&str> {
    let label = places.label.as_deref()?;
    if places.are_tagged { Some(label) } else { Path::new(label).file_name()?.to_str() }
}
