//! What a file is read for, and which of its layers serves that.

use knear_graph::message::Message;
use knear_io::{roles::Attributes, watcher::Watcher};

use crate::error::{Error, listed, quoted};
use crate::layer::is_called;
use crate::{PlaceColumns, StreetColumns};

/// What a layer is to be, with the columns that the user has chosen.
#[derive(Clone, Copy, Debug)]
pub enum Purpose<'a> {
    /// Terminals or origins.
    Places(&'a PlaceColumns),
    /// A network.
    Streets(&'a StreetColumns),
}

/// What is asked of a file.
#[derive(Clone, Debug)]
pub struct Request<'a> {
    /// What its layer is to be.
    pub purpose: Purpose<'a>,
    /// The name of the layer, if the user gave one.
    pub layer: Option<&'a str>,
    /// Hears of progress, and can cancel.
    pub watcher: Watcher,
}

/// What a file says of a layer before that is read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Holds {
    Lines,
    Places,
    Anything,
}

impl Request<'_> {
    /// Whether the cells of the column `name` are needed. The others are not kept.
    pub(super) fn needs(&self, name: &str) -> bool {
        match self.purpose {
            Purpose::Streets(columns) => columns.needs(name),
            Purpose::Places(_) => {
                let roles = Attributes::new(vec![name.into()]);
                self.asks_for(name) || !(roles.ids().is_empty() && roles.names().is_empty())
            }
        }
    }

    /// Whether the user has chosen the column `name`.
    pub(super) fn asks_for(&self, name: &str) -> bool {
        let asked = match self.purpose {
            Purpose::Places(columns) => {
                [&columns.id, &columns.name, &columns.population, &columns.category]
            }
            Purpose::Streets(columns) => {
                [&columns.weight, &columns.reverse_weight, &columns.oneway, &None]
            }
        };
        asked.into_iter().flatten().any(|asked| is_called(name, asked))
    }

    pub(super) fn report(&self, done: usize, total: usize) -> Result<(), Error> {
        if done.is_multiple_of(1024) {
            self.watcher.report(done, total.max(done + 1))?;
        }
        Ok(())
    }

    /// Fails if a layer was named in a file that has no named ones.
    pub fn refuse_layer(&self) -> Result<(), Error> {
        let Some(name) = self.layer else { return Ok(()) };
        let problem = format!("the file has no layers to choose from; leave out {}", quoted(name));
        Err(Error::input(problem))
    }

    /// The layer that was named, or else the only one that can serve, with a warning if there was
    /// room for doubt.
    pub(super) fn choose(
        &self,
        layers: &[(String, Holds)],
    ) -> Result<(usize, Option<Message>), Error> {
        let all = || 0..layers.len();
        let names = |chosen: &[usize]| listed(chosen.iter().map(|&at| &layers[at].0));
        let every: Vec<_> = all().collect();
        if let Some(asked) = self.layer {
            let exact = all().find(|&at| layers[at].0 == asked);
            let found = exact.or_else(|| all().find(|&at| is_called(&layers[at].0, asked)));
            let problem =
                || format!("no layer is called {}; it has {}", quoted(asked), names(&every));
            return found.map(|at| (at, None)).ok_or_else(|| Error::input(problem()));
        }
        let is_for_streets = matches!(self.purpose, Purpose::Streets(_));
        let unfit = if is_for_streets { Holds::Places } else { Holds::Lines };
        let fit: Vec<_> = all().filter(|&at| layers[at].1 != unfit).collect();
        match (&fit[..], &every[..]) {
            (_, []) => Err(Error::input("the file has no layer with features")),
            (_, &[only]) => Ok((only, None)),
            (&[only], _) => {
                let name = names(&fit);
                let warning = format!("took the layer {name}; for one of lines, write FILE:LAYER");
                Ok((only, (!is_for_streets).then(|| warning.into())))
            }
            ([], _) if is_for_streets => Err(Error::input(format!(
                "none of the layers {} has lines, so it holds no network",
                names(&every)
            ))),
            _ => Err(Error::input(format!(
                "any of the layers {} could serve; choose one as FILE:LAYER",
                names(if fit.is_empty() { &every } else { &fit })
            ))),
        }
    }
}
