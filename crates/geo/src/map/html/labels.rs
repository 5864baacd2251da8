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

    /// A place from OpenStreetMap that has no name goes by its kind.
    pub(super) fn id_and_name(self, number: u32) -> (Id<'a>, Option<Cow<'a, str>>) {
        let Self::Places(places) = self else { return (self.ids().id(number), None) };
        let kind = || places.kind(number).map(|(key, value)| in_words(key, value).into());
        (places.ids().id(number), places.name(number).map(Cow::from).or_else(kind))
    }
}

/// `amenity=fast_food` is "Fast food", and `building=yes` is "Building".
fn in_words(key: &str, value: &str) -> String {
    let is_word = value.starts_with(char::is_alphabetic) && value != "no";
    let words = match value {
        "yes" | "" => key.to_owned(),
        _ if is_word => value.to_owned(),
        _ => format!("{key} {value}"),
    };
    let words = words.replace(['_', ':'], " ").replace(';', ", ");
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
