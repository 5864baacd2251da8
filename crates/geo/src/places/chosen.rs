//! Places that are picked from several lists.

use knear_graph::Ids;

use super::list::Places;

impl Places {
    /// Each `(list, place)` under the id at its position in `ids`; none if there is no place. All
    /// lists are in one system.
    #[doc(hidden)]
    pub fn gathered(ids: Ids, chosen: &[(&Self, u32)]) -> Option<Self> {
        let places = chosen.iter().map(|&(list, place)| list.places[place as usize].clone());
        let kinds = (0..).zip(chosen).filter_map(|(at, &(list, place))| {
            list.kind(place).map(|(key, value)| (at, [key.into(), value.into()]))
        });
        Some(Self {
            ids,
            places: Vec::from_iter(places).into(),
            order: Vec::from_iter(0..chosen.len() as u32).into(),
            kinds: Vec::from_iter(kinds).into(),
            warnings: Vec::new(),
            ..chosen.first()?.0.clone()
        })
    }
}
