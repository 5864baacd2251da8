//! What things are called on the page.

use std::borrow::Cow;

use knear_graph::{Id, Ids};

use crate::Places;

#[derive(Clone, Copy)]
pub(super) enum Labels<'a> {
    Ids(&'a Ids),
    Places(&'a Places),
}

impl<'a> Labels<'a> {
    pub(super) fn ids(self) -> &'a Ids {
        match self {
            Self::Ids(ids) => ids,
            Self::Places(places) => places.ids(),
        }
    }

    pub(super) fn id_and_name(self, number: u32) -> (Id<'a>, Option<Cow<'a, str>>) {
        let Self::Places(places) = self else { return (self.ids().id(number), None) };
        (places.ids().id(number), places.name(number).map(Cow::from))
    }
}
