//! One terminal of a live answer.

#[cfg(feature = "geo")]
use std::sync::Arc;

use knear_graph::{Id, Number, Vertex};

use crate::answer::Scene;
use crate::{Error, Network, Places, Request, Warning};

#[derive(Clone, Debug)]
pub(super) struct Terminal {
    /// Its id, and that as a number.
    pub(super) text: Box<str>,
    pub(super) number: Option<i128>,
    /// None if it is a point that was left out.
    pub(super) entrances: Vec<(Vertex, Number)>,
    pub(super) form: Form,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Vertex,
    Entrances,
    /// One of some places in the graph's coordinates, and whether those are OpenStreetMap's.
    #[cfg(feature = "geo")]
    Point(Arc<knear_geo::Places>, u32, bool),
}

impl Terminal {
    /// The terminals that `places` are, once any points are snapped.
    pub(super) fn all_of(
        places: &Places,
        request: &Request,
        network: &Network,
    ) -> Result<(Vec<Self>, Vec<Warning>), Error> {
        request.check(places, network).map_err(|error| places.blame(error))?;
        #[cfg(feature = "geo")]
        if places.as_points().is_some_and(knear_geo::Places::is_empty) {
            return Ok(Default::default());
        }
        let (scene, _) = Scene::new(&request.clone().terminals(places.clone()), network)?;
        let entrances = scene.terminals().expect("the request has terminals");
        let mut list = entrances.list.clone();
        list.sort_by_key(|&(place, ..)| place);
        let terminal = |place: u32, form| {
            let (id, first) = (entrances.ids().id(place), list.partition_point(|it| it.0 < place));
            let own = list[first..].iter().take_while(|it| it.0 == place);
            let text = id.to_string().into_boxed_str();
            let number =
                if let Id::Number(number) = Id::from(&*text) { Some(number) } else { None };
            Self { text, number, entrances: own.map(|it| (it.1, it.2)).collect(), form }
        };
        #[cfg(feature = "geo")]
        if let Some(snapped) = &scene.snapped_terminals {
            let points = Arc::new(snapped.as_the_graph_is());
            let form = |place| Form::Point(Arc::clone(&points), place, places.are_tagged);
            let terminals = (0..points.len() as u32).map(|place| terminal(place, form(place)));
            return Ok((terminals.collect(), scene.warnings(None)));
        }
        let form = if places.are_vertices() { Form::Vertex } else { Form::Entrances };
        let terminals =
            list.chunk_by(|a, b| a.0 == b.0).map(|own| terminal(own[0].0, form.clone()));
        Ok((terminals.collect(), Vec::new()))
    }

    pub(super) fn id(&self) -> Id<'_> {
        self.number.map_or(Id::Text(&self.text), Id::Number)
    }

    pub(super) fn is_vertex(&self) -> bool {
        matches!(self.form, Form::Vertex)
    }

    pub(super) fn has_fractions(&self) -> bool {
        self.entrances.iter().any(|(_, offset)| offset.as_whole().is_none())
    }

    /// This terminal after another of its id is added.
    pub(super) fn joined_by(&self, other: &Self) -> Result<Self, Error> {
        let mut joined = self.clone();
        match (&self.form, &other.form) {
            (Form::Vertex, Form::Vertex) | (Form::Entrances, Form::Entrances) => {
                let new = other.entrances.iter().filter(|it| !self.entrances.contains(it));
                joined.entrances.extend(new);
            }
            #[cfg(feature = "geo")]
            (Form::Point(..), Form::Point(..)) if self.entrances == other.entrances => {}
            _ => {
                return Err(Error::input(format!(
                    "another terminal has the id {:?}; give the new one an id of its own, or remove \
                     the old one first",
                    self.text
                )));
            }
        }
        Ok(joined)
    }
}
