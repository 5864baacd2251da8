//! The way of a request: places, entrances, the engine, an answer.

use knear_graph::{message, message::Hint};

use crate::answer::Scene;
use crate::entrances::Entrances;
use crate::solve::Rows;
use crate::{Answer, Error, Network, Places, Request};

impl Request {
    /// Answers the request. One request never changes the answer to another.
    pub fn run(&self, network: &Network) -> Result<Answer, Error> {
        self.check_places(network)?;
        let (scene, points) = Scene::new(self, network)?;
        let stored = self.solve(network, scene.terminals(), self.rows(points)?)?;
        Ok(Answer::in_scene(stored, scene))
    }

    /// Who has rows, given what a scene makes of the origins that are points.
    pub(crate) fn rows(&self, points: Option<(Rows, usize)>) -> Result<Rows, Error> {
        let (rows, is_self_missing) = self.unchecked_rows(points)?;
        if is_self_missing { Err(no_selves()) } else { Ok(rows) }
    }

    /// The same, and whether places are to be kept out of their own rows though none has one.
    pub(crate) fn unchecked_rows(
        &self,
        points: Option<(Rows, usize)>,
    ) -> Result<(Rows, bool), Error> {
        match points {
            Some((rows, selves)) => Ok((rows, self.exclude_self && selves == 0)),
            None => self.rows_at_vertices(),
        }
    }

    pub(crate) fn check_places(&self, network: &Network) -> Result<(), Error> {
        let mut all = [&self.terminals, &self.origins].into_iter().flatten();
        all.try_for_each(|places| self.check(places, network).map_err(|error| places.blame(error)))
    }

    pub(crate) fn check(&self, places: &Places, network: &Network) -> Result<(), Error> {
        let may_be_both = [&self.terminals, &self.origins]
            .into_iter()
            .all(|places| places.as_ref().is_some_and(|places| !places.are_vertices()));
        if places.as_entrances().is_some_and(|entrances| &entrances.vertex_ids != network.ids()) {
            Err(Error::usage("the places were made for another graph; make them for this one"))
        } else if self.exclude_self && !places.are_vertices() && !may_be_both {
            Err(Error::usage(message!(
                Hint::ExcludeSelf,
                " applies to vertices, but these places have ids of their own; leave it out, or \
                 give vertex ids alone"
            )))
        } else {
            Ok(())
        }
    }

    /// The rows, where those are not of points.
    fn rows_at_vertices(&self) -> Result<(Rows, bool), Error> {
        let Some(origins) = self.origin_entrances() else { return Ok((Rows::Vertices, false)) };
        let rows = origins.as_rows()?;
        let selves = match self.terminal_entrances() {
            _ if !self.exclude_self => Vec::new(),
            _ if origins.own_ids.is_none() => {
                let mut selves: Vec<_> = rows.list.iter().map(|&(row, at, _)| (row, at)).collect();
                selves.sort_unstable();
                selves.dedup();
                selves
            }
            terminals => terminals.map_or(Vec::new(), |it: &Entrances| rows.shared_with(it)),
        };
        let is_self_missing = self.exclude_self && origins.own_ids.is_some() && selves.is_empty();
        Ok((Rows::Entrances(rows, selves), is_self_missing))
    }
}

/// Excluding nothing is more likely a mistake in the ids than what was meant.
pub(crate) fn no_selves() -> Error {
    Error::usage(message!(
        Hint::ExcludeSelf,
        " applies to places that are both origins and terminals, under one id and at one spot, \
         and there are none; leave it out, or give both the same ids"
    ))
}
