//! The way of a request: places, entrances, the engine, an answer.

use knear_graph::{message, message::Hint};

use crate::answer::Scene;
use crate::entrances::Entrances;
use crate::solve::Rows;
use crate::{Answer, Error, Network, Places, Request};

impl Request {
    /// Answers the request. One request never changes the answer to another.
    pub fn run(&self, network: &Network) -> Result<Answer, Error> {
        [&self.terminals, &self.origins].into_iter().flatten().try_for_each(|places| {
            self.check(places, network).map_err(|error| places.blame(error))
        })?;
        let (scene, points) = Scene::new(self, network)?;
        let stored = self.solve(network, scene.terminals(), self.rows(points)?)?;
        Ok(Answer::in_scene(stored, scene))
    }

    /// Who has rows, given what a scene makes of the origins that are points.
    pub(crate) fn rows(&self, points: Option<(Rows, usize)>) -> Result<Rows, Error> {
        match points {
            Some((rows, selves)) => self.check_selves(selves).map(|()| rows),
            None => self.rows_at_vertices(),
        }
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
    fn rows_at_vertices(&self) -> Result<Rows, Error> {
        let Some(origins) = self.origin_entrances() else { return Ok(Rows::Vertices) };
        let rows = origins.as_rows()?;
        let selves = match self.terminal_entrances() {
            _ if !self.exclude_self => Vec::new(),
            _ if origins.own_ids.is_none() => {
                let mut selves: Vec<_> = rows.list.iter().map(|&(row, at, _)| (row, at)).collect();
                selves.sort_unstable();
                selves.dedup();
                selves
            }
            terminals => {
                let selves = terminals.map_or(Vec::new(), |it: &Entrances| rows.shared_with(it));
                self.check_selves(selves.len())?;
                selves
            }
        };
        Ok(Rows::Entrances(rows, selves))
    }

    /// Excluding nothing is more likely a mistake in the ids than what was meant.
    fn check_selves(&self, count: usize) -> Result<(), Error> {
        if !self.exclude_self || count > 0 {
            return Ok(());
        }
        Err(Error::usage(message!(
            Hint::ExcludeSelf,
            " applies to places that are both origins and terminals, under one id and at one spot, \
             and there are none; leave it out, or give both the same ids"
        )))
    }
}
