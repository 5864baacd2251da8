//! Places that are tied to vertices, as terminals and as origins.

use knear_engine::{Origins, Terminals};
use knear_graph::{Ids, IdsBuilder, Number, Vertex, Weight};

use crate::{Error, distance::Distance};

#[derive(Clone, Debug)]
pub(crate) struct Entrances {
    /// The ids of the network that the vertices are of.
    pub(crate) vertex_ids: Ids,
    /// None where each place is a vertex, and goes by the vertex's id.
    pub(crate) own_ids: Option<Ids>,
    /// Each `(position among the ids, vertex, offset)`, in the order given.
    pub(crate) list: Vec<(u32, Vertex, Number)>,
}

impl Entrances {
    pub(crate) fn of_vertices(
        vertex_ids: &Ids,
        vertices: impl IntoIterator<Item = (Vertex, Number)>,
    ) -> Self {
        let list = vertices.into_iter().map(|(vertex, offset)| (vertex, vertex, offset)).collect();
        Self { vertex_ids: vertex_ids.clone(), own_ids: None, list }
    }

    pub(crate) fn ids(&self) -> &Ids {
        self.own_ids.as_ref().unwrap_or(&self.vertex_ids)
    }

    pub(crate) fn are_whole(&self) -> bool {
        self.list.iter().all(|(.., offset)| offset.as_whole().is_some())
    }

    pub(crate) fn terminals<W: Distance>(&self) -> Terminals<W> {
        match self.own_ids {
            Some(_) => Terminals::entrances(self.typed()),
            None => {
                Terminals::vertices_with_offsets(self.typed().map(|(_, at, offset)| (at, offset)))
            }
        }
    }

    /// The same places under ids of their own, which are those of their rows.
    pub(crate) fn as_rows(&self) -> Result<Self, Error> {
        if self.own_ids.is_some() { Ok(self.clone()) } else { self.renumbered() }
    }

    /// The same places, with no ids but theirs.
    fn renumbered(&self) -> Result<Self, Error> {
        // A part of text ids can be all numbers, and then has another order.
        let (mut builder, mut list) = (IdsBuilder::new(), self.list.clone());
        for (place, ..) in &mut list {
            *place = builder.insert(self.ids().id(*place))?;
        }
        let (ids, rows) = builder.build()?;
        list.iter_mut().for_each(|(place, ..)| *place = rows[*place as usize]);
        Ok(Self { vertex_ids: self.vertex_ids.clone(), own_ids: Some(ids), list })
    }

    /// The places of the entrances at these positions in the list.
    pub(crate) fn chosen(&self, entrances: &[usize]) -> Result<Self, Error> {
        let list = entrances.iter().map(|&at| self.list[at]).collect();
        let part =
            Self { vertex_ids: self.vertex_ids.clone(), own_ids: self.own_ids.clone(), list };
        if part.own_ids.is_some() { part.renumbered() } else { Ok(part) }
    }

    /// A row for each of its ids.
    pub(crate) fn origins<W: Distance>(&self) -> Origins<W> {
        Origins::entrances(self.ids().len(), self.typed())
    }

    /// Each of these places that is also one of `others`, with that one: one id, the same entrances.
    pub(crate) fn shared_with(&self, others: &Self) -> Vec<(u32, u32)> {
        let (ours, theirs) = (self.by_place(), others.by_place());
        let namesake = |place| others.ids().position(self.ids().id(place));
        let pairs = (0..ours.len() as u32).filter_map(|place| Some((place, namesake(place)?)));
        pairs.filter(|&(place, other)| ours[place as usize] == theirs[other as usize]).collect()
    }

    /// Whether each is a vertex with no offset, so that its row is the vertex's own.
    pub(crate) fn are_plain_vertices(&self) -> bool {
        self.own_ids.is_none() && self.list.iter().all(|&(.., offset)| offset == 0.into())
    }

    fn typed<W: Distance>(&self) -> impl Iterator<Item = (u32, Vertex, W)> {
        self.list.iter().map(|&(place, vertex, offset)| (place, vertex, W::of(offset)))
    }

    fn by_place(&self) -> Vec<Vec<(Vertex, u64)>> {
        let mut places = vec![Vec::new(); self.ids().len()];
        for (place, vertex, offset) in self.typed::<f64>() {
            places[place as usize].push((vertex, offset.to_key()));
        }
        for entrances in &mut places {
            entrances.sort_unstable();
            entrances.dedup();
        }
        places
    }
}
