//! What an answer keeps of its question, in a build that has no points.

use knear_store::AnyTable;

use crate::entrances::Entrances;
use crate::solve::Rows;
use crate::{Error, Network, Request, Warning};

#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub(crate) network: Network,
    pub(crate) request: Request,
}

impl Scene {
    pub(crate) fn new(
        request: &Request,
        network: &Network,
    ) -> Result<(Self, Option<(Rows, usize)>), Error> {
        Ok((Self { network: network.clone(), request: request.clone() }, None))
    }

    pub(crate) fn terminals(&self) -> Option<&Entrances> {
        self.request.terminal_entrances()
    }

    pub(crate) fn point_rows(&self) -> Result<Option<(Rows, usize)>, Error> {
        Ok(None)
    }

    pub(crate) fn warnings(&self, _: Option<&AnyTable>) -> Vec<Warning> {
        Vec::new()
    }
}
