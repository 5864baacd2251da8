use std::{fmt::Display, path::Path};

use knear_graph::{Id, Ids, IdsBuilder, Number, Vertex};
use knear_io::{Input, Locations};

#[cfg(feature = "geo")]
use crate::geo::{points_of_geojson, points_of_table};
#[cfg(not(feature = "geo"))]
use crate::open::read::{without_geo as points_of_geojson, without_geo as points_of_table};
use crate::{Error, ErrorKind, Format, Network, Warning, WarningKind};
use crate::{entrances::Entrances, open::read::own_format};

/// What rows list, or what has rows: vertices, things with entrances at vertices, or points.
///
/// Order and repeats do not matter. Places at vertices go only with networks that have the ids of
/// the one they were made for.
#[derive(Clone, Debug)]
pub struct Places {
    pub(crate) kind: Kind,
    /// The file or the tags that they came from.
    pub(crate) label: Option<String>,
    /// Whether they are OpenStreetMap's, under the tags in `label`.
    pub(crate) are_tagged: bool,
    pub(crate) warnings: Vec<Warning>,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Entrances(Entrances),
    #[cfg(feature = "geo")]
    Points(knear_geo::Places),
}

impl Places {
    /// Reads one vertex id a line; a table with `vertex` and optionally `id` and `offset`; a table
    /// with `lon` and `lat`, or `x` and `y`; or GeoJSON. `-` is standard input.
    pub fn open(network: &Network, path: impl AsRef<Path>) -> Result<Self, Error> {
        let input = Input::open(path)?;
        let name = input.name().to_owned();
        let places = Self::read(input, network.ids()).map_err(|error| error.in_file(&name))?;
        Ok(Self { label: Some(name), ..places })
    }

    /// The vertices with these ids.
    pub fn vertices<'a>(
        network: &Network,
        ids: impl IntoIterator<Item: Into<Id<'a>>>,
    ) -> Result<Self, Error> {
        Self::vertices_with_offsets(network, ids.into_iter().map(|id| (id, 0u64)))
    }

    /// The vertices with these ids, each with an extra cost for reaching it.
    pub fn vertices_with_offsets<'a>(
        network: &Network,
        vertices: impl IntoIterator<Item = (impl Into<Id<'a>>, impl TryInto<Number, Error: Display>)>,
    ) -> Result<Self, Error> {
        let doors = vertices.into_iter().map(|(id, offset)| door(network, id.into(), offset));
        Ok(Self::at(Entrances::of_vertices(network.ids(), doors.collect::<Result<Vec<_>, _>>()?)))
    }

    /// The vertices that are `true` in `mask`, which has an entry for each of [`Network::ids`].
    pub fn mask(network: &Network, mask: impl IntoIterator<Item = bool>) -> Result<Self, Error> {
        let (mask, count) = (Vec::from_iter(mask), network.vertex_count());
        if mask.len() != count {
            return Err(Error::input(format!(
                "the mask has {} entries and the graph {count} vertices; give one for each, in id order",
                mask.len()
            )));
        }
        let chosen = (0..).zip(mask).filter(|&(_, is_chosen)| is_chosen);
        Ok(Self::at(Entrances::of_vertices(network.ids(), chosen.map(|(v, _)| (v, 0.into())))))
    }

    /// Things with ids of their own, from `(id, vertex id, offset)`. Entrances that share an id are
    /// one place, whose distance is the least of path + offset.
    pub fn entrances<'a, I: Into<Id<'a>>, V: Into<Id<'a>>, W: TryInto<Number, Error: Display>>(
        network: &Network,
        entrances: impl IntoIterator<Item = (I, V, W)>,
    ) -> Result<Self, Error> {
        let (mut ids, mut list) = (IdsBuilder::new(), Vec::new());
        for (id, vertex, offset) in entrances {
            let (vertex, offset) = door(network, vertex.into(), offset)?;
            list.push((ids.insert(id)?, vertex, offset));
        }
        let (ids, positions) = ids.build()?;
        list.iter_mut().for_each(|(id, ..)| *id = positions[*id as usize]);
        Ok(Self::at(Entrances { vertex_ids: network.ids().clone(), own_ids: Some(ids), list }))
    }

    /// Whether each is a vertex and goes by the vertex's id, rather than by one of its own.
    pub fn are_vertices(&self) -> bool {
        self.as_entrances().is_some_and(|entrances| entrances.own_ids.is_none())
    }

    /// What a user should hear of their file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(crate) fn new(kind: Kind) -> Self {
        Self { kind, label: None, are_tagged: false, warnings: Vec::new() }
    }

    fn at(entrances: Entrances) -> Self {
        Self::new(Kind::Entrances(entrances))
    }

    pub(crate) fn as_entrances(&self) -> Option<&Entrances> {
        match &self.kind {
            Kind::Entrances(entrances) => Some(entrances),
            #[cfg(feature = "geo")]
            Kind::Points(_) => None,
        }
    }

    /// Says that `error` is about these places.
    pub(crate) fn blame(&self, error: Error) -> Error {
        self.label.iter().fold(error, |error, label| error.in_file(label))
    }

    fn read(input: Input, vertex_ids: &Ids) -> Result<Self, Error> {
        match own_format(&input) {
            None => Self::read_table(input, vertex_ids),
            Some(Format::GeoJson) => points_of_geojson(input),
            Some(Format::OsmPbf) => Err(Error::usage(
                "an extract gives terminals only by their tags; add --tag KEY=VALUE",
            )),
            Some(format) => Err(Error::input(format!(
                "places cannot be read from a .{format} file; give vertex ids, a table or GeoJSON"
            ))),
        }
    }

    fn read_table(input: Input, vertex_ids: &Ids) -> Result<Self, Error> {
        let (locations, report) = knear_io::read_locations(input, vertex_ids)?;
        let places = match locations {
            Locations::Vertices(vertices) => {
                let doors = vertices.into_iter().map(|vertex| (vertex, 0.into()));
                Self::at(Entrances::of_vertices(vertex_ids, doors))
            }
            Locations::Entrances(table) => {
                let (ids, list) = (table.ids(), table.as_slice().to_vec());
                let are_own = ids != vertex_ids || list.iter().any(|(id, vertex, _)| id != vertex);
                let own_ids = are_own.then(|| ids.clone());
                Self::at(Entrances { vertex_ids: vertex_ids.clone(), own_ids, list })
            }
            Locations::Points(points) => points_of_table(&points)?,
        };
        Ok(Self { warnings: Warning::all(WarningKind::Input, report.warnings()), ..places })
    }
}

fn door(
    network: &Network,
    id: Id,
    offset: impl TryInto<Number, Error: Display>,
) -> Result<(Vertex, Number), Error> {
    let vertex = network.ids().position(id).ok_or_else(|| {
        let message =
            format!("vertex {:?} is not in the graph; use the graph's ids", id.to_string());
        Error::new(ErrorKind::UnknownId, message)
    })?;
    let offset = offset.try_into();
    Ok((vertex, offset.map_err(|error| Error::input(format!("at vertex {id}: offset {error}")))?))
}
