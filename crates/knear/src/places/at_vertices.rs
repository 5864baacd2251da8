//! Places from the ids of a network's vertices.

use std::fmt::Display;

use knear_graph::{Id, IdsBuilder, Number, Vertex};

use crate::entrances::Entrances;
use crate::{Error, ErrorKind, Network, Places};

impl Places {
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
        let found = vertices.into_iter().map(|(id, offset)| entrance(network, id.into(), offset));
        Ok(Self::at(Entrances::of_vertices(network.ids(), found.collect::<Result<Vec<_>, _>>()?)))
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
            let (vertex, offset) = entrance(network, vertex.into(), offset)?;
            list.push((ids.insert(id)?, vertex, offset));
        }
        let (ids, positions) = ids.build()?;
        list.iter_mut().for_each(|(id, ..)| *id = positions[*id as usize]);
        Ok(Self::at(Entrances { vertex_ids: network.ids().clone(), own_ids: Some(ids), list }))
    }
}

fn entrance(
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
